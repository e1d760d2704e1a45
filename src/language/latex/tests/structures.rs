//! Generations, indices and space, as papers write them.

use super::{scenario_of, translated};

pub(super) const FORMS: &[(&str, &str)] = &[
    (r"N_{t+1} = N_t e^{r(1-N_t/K)}", "N(t+1) = N*exp(r*(1 - N/K))"),
    (r"x_{n+1} = r x_n (1 - x_n^2), \quad n = 0, 1, 2, \dots, \quad x_0 = 0.2", "x(t+1) = r*x*(1 - x^2); x(0) = 0.2"),
    (r"x(n+1) = r(n) x(n)\left[1 - x(n-k)\right]", "x(t+1) = r*x*(1 - x(t - k))"),
    (
        r"N_{t+1} = r_t N_t (1 - N_{t-1}^2) + N_0 \\ N_0 = 2",
        "param N_0 = 2; N(t+1) = r*N*(1 - N(t - 1)^2) + N_0; N(0) = N_0",
    ),
    (r"N_t = \lambda N_{t-1} + N_{t-2} \sin t", "N(t+1) = lambda*N + N(t - 1)*sin(t + 1)"),
    (
        r"\begin{cases} H_{t+1} = R H_t e^{-aP_t} \\ P_{t+1} = c(R H_t - H_{t+1}) \end{cases}",
        "H_next = R*H*exp(-a*P); H(t+1) = H_next; P(t+1) = c*(R*H - H_next)",
    ),
    (r"x_1(t+1) = f x_2(t) \\ x_2(t+1) = s x_1(t)", "x_1(t+1) = f*x_2; x_2(t+1) = s*x_1"),
    (
        r"\dot N_i = r_i N_i(1 - \sum_{j=1}^{3} a_{ij} N_j), i = 1, \ldots, 3",
        "index i = 1..3; index j = 1..3; N[i]' = r[i]*N[i]*(1 - sum(a[i, j]*N[j], j))",
    ),
    (
        r"\frac{dx_i}{dt} = x_i \Big(b_i - d_m - \sum_{j \ne i} a_{ij} x_j(t - \tau_{ij})\Big), \quad 1 \le i \le n \\ n = 2, \; a_{12} = 3, \; x_1(0) = 2",
        "n = 2; index i = 1..n; index j = 1..n; param a[1, 2] = 3; \
         x[i]' = x[i]*(b[i] - d_m - sum(if(j != i, a[i, j]*x[j](t - tau[i, j]), 0), j)); x[1](0) = 2",
    ),
    (
        r"\dot x_i = x_{i-1} - 2x_i + x_{i+1}, \; i = 1, \dots, n \\ x_0 = x_{n+1} = 0",
        "n = 3; index i = 1..n; x[0] = 0; x[n+1] = 0; x[i]' = x[i-1] - 2*x[i] + x[i+1]",
    ),
    (r"\dot x_i = x_{i+1} - x_i, \; i \in \{1, 2, 3\}", "index i = 1..3 ring; x[i]' = x[i+1] - x[i]"),
    (
        r"\dot x_1 = -k_1 x_1 \\ \dot x_i = k_{i-1} x_{i-1} - k_i x_i, \quad i = 2, \dots, 5",
        "index i = 2..5; index k1 = 1..5; x[1]' = -k[1]*x[1]; x[i]' = k[i-1]*x[i-1] - k[i]*x[i]",
    ),
    (
        r"\dot N_i = N_i (i - N), \; i = 1, 2 \\ N = \sum_{i=1}^2 N_i \\ \Delta N_i = -p_i N_i, \; t = nT \\ N_i(0) = N_{i0}",
        "index i = 1..2; N_all = sum(N[i], i); N[i]' = N[i]*(i - N_all); every T: N[i] += -p[i]*N[i]; N[i](0) = N_0[i]",
    ),
    (
        r"N_{i,t+1} = \sum_{j=1}^{i} a_{ij} N_{j,t}, \; i = 1, 2 \\ (a_{ij}) = \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}",
        "index i = 1..2; index j = 1..2; param a[i, j] = [[1, 2], [3, 4]]; N[i](t+1) = sum(if(j <= i, a[i, j]*N[j], 0), j)",
    ),
    (r"\dot{x} = -d_j x + k_1, \quad 1 \le j \le n", "x' = -d_j*x + k_1"),
    (r"\dot{x}_i = r_i x_i", "x_i' = r_i*x_i"),
    (r"\frac{\partial u}{\partial t} = u", "u' = u"),
    (r"\varepsilon u_t = u_{xx} + u(x, t - 1)", "space x in 0..10; u' = (laplacian(u) + u(t - 1))/epsilon"),
    (
        r"\frac{\partial u}{\partial t} = D \frac{\partial^2 u}{\partial x^2}, \quad 0 < x < L \\ u(0,t) = u(L,t) = 0 \\ u(x,0) = \sin(\pi x/L)",
        "space x in 0..L; boundary u = 0; u' = D*laplacian(u); u(0) = sin(pi*x/L)",
    ),
    (
        r"u_t + v u_x = D u_{xx} + u(1 - u), \; x \in (0, \pi), \; t > 0 \\ u_x(0,t) = 0, \; u(\pi,t) = 1",
        "space x in 0..pi; boundary u = 1 at right; u' = D*laplacian(u) + u*(1 - u) - v*gradient(u)",
    ),
    (
        r"\begin{cases} \frac{\partial u(t,x)}{\partial t} = D\Delta u(t,x) + b u(t-\tau,x) - u^2(t,x), & x \in \Omega, t > 0 \\ \frac{\partial u}{\partial \nu} = 0, & x \in \partial\Omega \end{cases}",
        "space x in 0..10; u' = D*laplacian(u) + b*u(t - tau) - u^2",
    ),
    (
        r"\partial_t u = \nabla^2 u - \nabla \cdot (u \nabla v) \text{ in } \Omega \\ \partial_t v = \partial_x^2 v + \Delta[(1 + u)v] \\ \Omega = (0, 2) \\ u = v = 0 \text{ on } \partial\Omega",
        "space x in 0..2; boundary u = 0; boundary v = 0; u' = laplacian(u) - gradient(u*gradient(v)); v' = laplacian(v) + laplacian((1 + u)*v)",
    ),
    (
        r"u_t = u_{zz} + K(z) u \\ K(z) = 1 + z \\ \left.\frac{\partial u}{\partial z}\right|_{z = 0, l} = 0",
        "space z in 0..l; K(z) = 1 + z; u' = laplacian(u) + K(z)*u",
    ),
    (r"u_t = u_{xx} \\ u(0,t) = u(1,t)", "space x in 0..1 ring; u' = laplacian(u)"),
    (
        r"u_t = u_{xx} - u \int_0^L u(y,t)\,dy, \; 0 \le x \le L \\ \Delta u = -pu, \; t = nT",
        "space x in 0..L; u' = laplacian(u) - u*(L*average(u)); every T: u += -p*u",
    ),
    (
        r"\frac{\partial u_i}{\partial t} = d_i \Delta u_i - \sum_{j=1}^2 u_j, \; i = 1, 2, \; 0 < x < 1 \\ u_i(0,t) = 0",
        "index i = 1..2; index j = 1..2; space x in 0..1; boundary u[i] = 0 at left; u[i]' = d[i]*laplacian(u[i]) - sum(u[j], j)",
    ),
    (r"N_{t+1}(x) = \int_0^L G(x, y, D)\, R N_t(y)\,dy, \quad 0 < x < L", "space x in 0..L; N(t+1) = diffused(R*N, D)"),
];

#[test]
fn what_the_text_leaves_open_is_chosen_and_said() {
    for (latex, words) in [
        (r"\dot x_i = -\sum_{j=1}^n x_j, i = 1, \dots, n", "`n` is not given, so it is 3 here"),
        (r"\dot x_i = -\sum_{j=1}^4 x_j", "`i` has no range of its own, and is taken to run from 1 to 4"),
        (r"\dot x_i = x_{i+1}", "round a ring"),
        (r"x_{n+1} = x_n", "`n` is called t"),
        (r"\dot u = u_{xx}", "`u_xx` is read as a slider"),
        (r"\dot x_{ij} = x_{ij}, i, j = 1, 2", "`x_ij` is read as one variable"),
        (r"u_t = u_{xx}", "runs from 0 to 10"),
        (r"u_t = u_{xx}, 0 < x < 1", "the slope is 0 there"),
        (r"u_t = u_{xx} + r(x) u", "`r(x)` has no formula here"),
        (r"u_t = u_{xx}, u(x, 0) = u_0(x)", "`u_0(x)` has no formula here"),
    ] {
        let warnings = scenario_of(latex).model.warnings.join("\n");
        assert!(warnings.contains(words), "{latex}: {warnings}");
    }
}

#[test]
fn the_running_text_gives_the_number_of_members_and_their_values() {
    let model =
        scenario_of(r"$$\dot x_i = r_i x_i$$ for $i = 1, \dots, n$, with $n = 5$, $r_2 = 3$ and $$y' = \sum_i x_i$$")
            .model;
    assert!(model.states.len() == 6 && model.source.text.contains("param r[2] = 3"), "{}", model.source.text);
    assert!(model.warnings.is_empty(), "{:?}", model.warnings);
}

#[test]
fn what_has_no_single_reading_is_refused_with_its_place() {
    for (latex, place, words) in [
        (r"\dot x_i = \sum_{j=1}^3 x_j + b_j", "b_j", "two ways"),
        (r"\dot x_i = x_j, i, j = 1, 2 \\ \dot y_j = 1", "x_j", "no value here"),
        (r"\dot x = \sum_{j=1}^\infty a_j", r"\sum", "cannot be translated"),
        (r"\dot x_i = x_i, i = 1, 3", "i = 1, 3", "several values"),
        (r"\dot x_i = x_i, i = 5, \dots, 2", "2", "no values"),
        (r"\dot x = x_{k+1}", "x_{k+1}", "with its range"),
        (r"x_{n+1} = x_n \sin t", r"x_{n+1} = x_n \sin t", "two ways"),
        (r"x_{t+1} = x_t \\ \dot y = 1", "x_{t+1}", "left side"),
        (r"u_t = \Delta u^2", r"\Delta u^2", "two ways"),
        (r"u_t = \frac{\partial}{\partial x} D u", r"\frac{\partial}{\partial x} D", "two ways"),
        (r"u_t = u_{xx} + u_{yy}", "y", "only one"),
        (r"u_t = u_{xxxx}", "u_{xxxx}", "cannot be translated"),
        (r"u_{tt} = u_{xx}", "u_{tt}", "first derivatives"),
        (r"u_t = u_{xx} + u(x - 1, t)", "u(x - 1, t)", "own place"),
        (r"u_t = u_{xx}, 0 < x < 1 \\ u_x(0, t) = u(0, t)", "u_x(0, t) = u(0, t)", "no slope"),
        (r"u_t = u_{xx}, 0 < x < 1 \\ u_x(0, t) = 2", "u_x(0, t) = 2", "slope of 0"),
        (r"u_t = u_{xx}, 0 < x < 1 \\ u(2, t) = 0", "u(2, t) = 0", "at an end"),
        (r"u_t = \int_0^1 K(x - y) u(y, t) dy + u_{xx}, 0 < x < 1", r"\int_0^1 K(x - y) u(y, t)", "kernel"),
    ] {
        let fault = translated(latex).err().unwrap_or_else(|| panic!("{latex} was taken"));
        assert!(fault.quote().unwrap().1[1] == place && fault.to_string().contains(words), "{fault}");
    }
}

#[test]
fn huge_ranges_and_deep_operators_are_refused_before_they_do_harm() {
    for latex in [
        r"\dot x_i = x_i, i = 1, \dots, 2000000000".to_owned(),
        r"\dot x_i = \sum_{j=1}^n \sum_{k=1}^n x_j x_k, i = 1, \dots, n, n = 4000".to_owned(),
        format!(r"\dot x = {} x", r"\sum_{j=1}^2".repeat(5000)),
        format!(r"u_t = {} u", r"\nabla".repeat(20_000)),
        format!(r"u_t = u_{{xx}} + {} u {}, 0 < x < 1", r"\int_0^1".repeat(5000), "dx ".repeat(5000)),
    ] {
        assert!(translated(&latex).is_err());
    }
}
