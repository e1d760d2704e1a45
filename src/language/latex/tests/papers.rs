//! The systems of the source texts as they are printed, against the same written by hand.

use super::scenario_of;
use crate::testing::{assert_close, changed, of_text, rows};

pub(super) struct PrintedSystem {
    pub latex: &'static str,
    /// Its equations. The sliders and the starts are added to them.
    meant: &'static str,
}

pub(super) const SYSTEMS: [PrintedSystem; 12] = [
    // Lu et al. (2018), (1)
    PrintedSystem {
        latex: r"$$\begin{aligned} \frac{dx}{dt} &= x \left( r - \frac{x}{k} \right) - \frac{\alpha xy}{a + bx + cy} \\
            \frac{dy}{dt} &= -dy + \frac{\beta xy}{a + bx + cy} \end{aligned} \quad (1)$$",
        meant: "x' = x*(r - x/k) - alpha*F
            y' = beta*F - d*y
            F = x*y/(a + b*x + c*y)",
    },
    // Lu et al. (2018), (2)
    PrintedSystem {
        latex: r"$$\begin{cases} x'(t) = rx(t) \left[ 1 - \frac{x(t)}{K} \right] - \frac{bx(t)y(t)}{1 + k_1x(t) + k_2y(t)} \\
            y'(t) = \frac{nbx(t-\tau)y(t-\tau)e^{-d_1\tau}}{1 + k_1x(t-\tau) + k_2y(t-\tau)} - dy(t) \\
            y'_j(t) = \frac{nbx(t)y(t)}{1 + k_1x(t) + k_2y(t)} - \frac{nbx(t-\tau)y(t-\tau)e^{-d_1\tau}}{1 + k_1x(t-\tau) + k_2y(t-\tau)} - d_jy_j(t) \end{cases} \quad (2)$$",
        meant: "x' = r*x*(1 - x/K) - F
            y' = M - d*y
            y_j' = n*F - M - d_j*y_j
            F = b*x*y/(1 + k_1*x + k_2*y)
            M = n*F(t - tau)*exp(-d_1*tau)",
    },
    // Lu et al. (2018), (3) and (4)
    PrintedSystem {
        latex: r"$$\begin{cases} x'(t) = \lambda(t) - \mu(t)x(t) - \frac{b(t)x(t)y(t)}{1 + k_1(t)x(t) + k_2(t)y(t)} \\
            y'(t) = \frac{n(t-\tau)b(t-\tau)x(t-\tau)y(t-\tau)e^{-\int_{t-\tau}^t d_i(s)ds}}{1 + k_1(t-\tau)x(t-\tau) + k_2(t-\tau)y(t-\tau)} - d(t)y(t) \\
            y'_j(t) = \frac{n(t)b(t)x(t)y(t)}{1 + k_1(t)x(t) + k_2(t)y(t)} - \frac{n(t-\tau)b(t-\tau)x(t-\tau)y(t-\tau)e^{-\int_{t-\tau}^t d_i(s)ds}}{1 + k_1(t-\tau)x(t-\tau) + k_2(t-\tau)y(t-\tau)} - d_j y_j(t) \end{cases} \quad (3)$$
            $$\begin{cases} x(\theta) = \phi_1(\theta), \\
            y(\theta) = \phi_2(\theta), \\
            y_j(\theta) = \phi_3(\theta), \\
            -\tau \leq \theta \leq 0, \\
            \phi_i(0) > 0, i=1,2,3. \end{cases} \quad (4)$$",
        meant: "x' = lambda - mu*x - F
            y' = M - d*y
            y_j' = B - M - d_j*y_j
            F = b*x*y/(1 + k_1*x + k_2*y)
            B = n*F
            M = B(t - tau)*exp(-integral(d_i(s), s, t - tau, t))",
    },
    // Zhu (2015), (1)
    PrintedSystem {
        latex: r"$$\begin{cases} \frac{dP}{dt} = -kP(t) + m_0 e^{-k\tau} P(t-\tau) e^{-\beta P(t-\tau)}, \\
            \frac{dQ}{dt} = Q(t)(b - cQ(t) - dP(t)). \end{cases} \quad (1)$$",
        meant: "P' = -k*P + m_0*exp(-k*tau - beta*P(t - tau))*P(t - tau)
            Q' = Q*(b - c*Q - d*P)",
    },
    // Zhu (2015), (6)
    PrintedSystem {
        latex: r"$$\begin{cases} \frac{dP}{dt} = -0.5P(t) + 6e^{-0.5\tau}P(t-\tau)e^{-0.8P(t-\tau)}, \\
            \frac{dQ}{dt} = Q(t)(5 - 0.6Q(t) - 0.5P(t)). \end{cases} \quad (6)$$",
        meant: "P' = -0.5*P + 6*exp(-0.5*tau - 0.8*P(t - tau))*P(t - tau)
            Q' = Q*(5 - 0.6*Q - 0.5*P)",
    },
    // Liu and Chen (2010), (1.1)
    PrintedSystem {
        latex: r"$$\begin{cases} \dot{N}_i(t) = B(t) - D_i(t) - W(t), \\
            \dot{N}_m(t) = a(t)W(t) - D_m(t). \end{cases} \quad (1.1)$$",
        meant: "N_i' = B - D_i - W
            N_m' = a*W - D_m",
    },
    // Liu and Chen (2010), (1.2)
    PrintedSystem {
        latex: r"$$\begin{cases} \dot{x}_1(t) = \alpha x_2(t) - \gamma x_1(t) - \alpha e^{-\gamma\tau} \phi(t - \tau), \\
            \dot{x}_2(t) = \alpha e^{-\gamma\tau} \phi(t - \tau) - \beta x_2^2(t), \quad 0 < t \leq \tau, \\
            \dot{x}_1(t) = \alpha x_2(t) - \gamma x_1(t) - \alpha e^{-\gamma\tau} x_2(t - \tau), \\
            \dot{x}_2(t) = \alpha e^{-\gamma\tau} x_2(t - \tau) - \beta x_2^2(t), \quad t > \tau. \end{cases} \quad (1.2)$$",
        meant: "x_1' = alpha*x_2 - gamma*x_1 - M
            x_2' = M - beta*x_2^2
            M = alpha*exp(-gamma*tau)*if(t > tau, x_2(t - tau), phi(t - tau))",
    },
    // Liu and Chen (2010), (1.4)
    PrintedSystem {
        latex: r"$$\begin{cases} \dot{x}_1(t) = \alpha x_2(t) - \gamma x_1(t) - \alpha e^{-\gamma\tau(z)} x_2(t - \tau(z)), \\
            \dot{x}_2(t) = \alpha e^{-\gamma\tau(z)} x_2(t - \tau) - \beta x_2^2(t), \\
            x_1(t) = \varphi_1(t) \geq 0, \quad x_2(t) = \varphi_2(t) \geq 0, \quad -\tau_M \leq t \leq 0, \end{cases} \quad (1.4)$$",
        meant: "x_1' = alpha*x_2 - gamma*x_1 - S*x_2(t - tau*z)
            x_2' = S*x_2(t - tau) - beta*x_2^2
            S = alpha*exp(-gamma*tau*z)",
    },
    // Liu and Chen (2010), (1.6)
    PrintedSystem {
        latex: r"$$\begin{cases} \dot{x}_i(t) = \alpha(t)x_m(t) - \gamma(t)x_i(t) - \Omega(t)x_i(t) - \eta(t)x_i^2(t), \\
            \dot{x}_m(t) = \Omega(t)x_i(t) - \theta(t)x_m(t) - \beta(t)x_m^2(t), \end{cases} \quad (1.6)$$",
        meant: "x_i' = alpha*x_m - (gamma + Omega)*x_i - eta*x_i^2
            x_m' = Omega*x_i - theta*x_m - beta*x_m^2",
    },
    // Wang and Feng, (1.2)
    PrintedSystem {
        latex: r"$$\left. \begin{cases} \dot{x}(t) = rx(t) - ax^2(t) - a_1p(x)y_2(t) \\
            \dot{y}_1(t) = a_2p(x)y_2(t) - (r_1 + d)y_1(t) \\
            \dot{y}_2(t) = dy_1(t) - r_2y_2(t) \\
            \Delta x(t) = -\delta x(t) \\
            \Delta y_1(t) = -\delta_1 y_1(t) \\
            \Delta y_2(t) = -\delta_2 y_2(t) \end{cases} \right\} t \neq (n+l-1)\tau, t \neq n\tau, \quad (1.2)$$
            $$\left. \begin{cases} \Delta x(t) = 0 \\
            \Delta y_1(t) = u_1 \\
            \Delta y_2(t) = u_2 \end{cases} \right\} t = n\tau,$$",
        meant: "x' = r*x - a*x^2 - a_1*p*x*y_2
            y_1' = a_2*p*x*y_2 - (r_1 + d)*y_1
            y_2' = d*y_1 - r_2*y_2
            every tau from l*tau: x = (1 - delta)*x, y_1 = (1 - delta_1)*y_1, y_2 = (1 - delta_2)*y_2
            every tau: y_1 = y_1 + u_1, y_2 = y_2 + u_2",
    },
    // Wang and Feng, (2.1)
    PrintedSystem {
        latex: r"$$\left\{ \begin{array}{l} \dot{y}_1(t) = -(r_1 + d)y_1(t) \\
            \dot{y}_2(t) = dy_1(t) - r_2y_2(t) \\
            y_1(t^+) = (1 - \delta_1)y_1(t) \\
            y_2(t^+) = (1 - \delta_2)y_2(t) \end{array} \right\} \begin{array}{l} t \neq (n + l - 1)\tau, \quad t \neq n\tau, \\
            \\ \\
            \\ \end{array} \quad (2.1)$$
            $$\left\{ \begin{array}{l} y_1(t^+) = u_1 + y_1(t) \\
            y_2(t^+) = u_2 + y_2(t) \end{array} \right\} t = n\tau.$$",
        meant: "y_1' = -(r_1 + d)*y_1
            y_2' = d*y_1 - r_2*y_2
            every tau from l*tau: y_1 = (1 - delta_1)*y_1, y_2 = (1 - delta_2)*y_2
            every tau: y_1 = y_1 + u_1, y_2 = y_2 + u_2",
    },
    // Wang and Feng, (3.1)
    PrintedSystem {
        latex: r"$$\begin{cases} \left. \begin{aligned} \dot{y}_1(t) &= a_2 p_2 m_4 M - (r_1 + d)y_1(t) \\
            \dot{y}_2(t) &= dy_1(t) - r_2 y_2(t) \end{aligned} \right\} t \neq (n + l - 1)\tau, \quad t \neq n\tau, \\
            \left. \begin{aligned} y_1(t^+) &= (1 - \delta_1)y_1(t) \\
            y_2(t^+) &= (1 - \delta_2)y_2(t) \end{aligned} \right\} t = (n + l - 1)\tau, \\
            \left. \begin{aligned} y_1(t^+) &= u_1 + y_1(t) \\
            y_2(t^+) &= u_2 + y_2(t) \end{aligned} \right\} t = n\tau. \end{cases} \quad (3.1)$$",
        meant: "y_1' = a_2*p_2*m_4*M - (r_1 + d)*y_1
            y_2' = d*y_1 - r_2*y_2
            every tau from l*tau: y_1 = (1 - delta_1)*y_1, y_2 = (1 - delta_2)*y_2
            every tau: y_1 = y_1 + u_1, y_2 = y_2 + u_2",
    },
];

#[test]
fn each_printed_system_runs_as_the_one_written_by_hand() {
    let mut random = fastrand::Rng::with_seed(6);
    for PrintedSystem { latex, meant } in SYSTEMS {
        let read = scenario_of(latex);
        let mut text = meant.to_owned();
        let mut changes = "tol=1e-10".to_owned();
        for parameter in &read.model.parameters {
            // The text by hand reads the coefficients of a constant system at any time.
            let season = if parameter.fixed || !latex.contains(r"\lambda(t)") { "" } else { "+0.1*sin(t)" };
            text += &format!("\nparam {} = 1", parameter.name);
            changes += &format!(" {}={}{season}", parameter.name, 0.3 + 0.5 * random.f64());
        }
        for state in &read.model.states {
            text += &format!("\n{}(0) = 1\nvariable {0}", state.name);
        }
        let got = rows(&changed(read, &changes), &[4.9]).unwrap().remove(0);
        let wanted = rows(&changed(of_text(&text), &changes), &[4.9]).unwrap().remove(0);
        assert_eq!(got.len(), wanted.len());
        for (got, wanted) in got.into_iter().zip(wanted) {
            assert_close(got, wanted, 1e-7);
        }
    }
}
