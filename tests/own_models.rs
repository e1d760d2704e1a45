//! Models as papers print them, on the command line. The values are closed forms, or from SciPy's DOP853.

mod common;

use common::{Folder, column};

fn assert_near(got: f64, wanted: f64) {
    assert!((got - wanted).abs() < 1e-6 * wanted.abs(), "got {got}, wanted {wanted}");
}

#[test]
fn a_tex_file_runs_with_its_names_as_options_and_saves_as_a_model() {
    let folder = Folder::new();
    folder.write(
        "m.tex",
        r"\begin{cases} x'(t) = rx(t) \left[ 1 - \frac{x(t)}{K} \right] - \frac{bx(t)y(t)}{1 + k_1x(t) + k_2y(t)}, \\
        y'(t) = \frac{nbx(t-\tau)y(t-\tau)e^{-d_j\tau}}{1 + k_1x(t-\tau) + k_2y(t-\tau)} - dy(t). \end{cases}",
    );
    let values = "--set K=2.6 --set b=1.5 --set k_2=0.3 --set d=0.5 --set d_j=0.1 --set tau=2 --init y=0.5";
    folder.out(&format!("save m.tex {values} -o m.model"));
    for scenario in [format!("m.tex {values}"), "m.model".to_owned()] {
        let table = folder.out(&format!("run {scenario} --tol 1e-10 --at 9"));
        assert_near(column(&table, "x")[0], 1.377_137_055_836_680_4);
        assert_near(column(&table, "y")[0], 0.995_931_711_682_502_8);
    }
}

#[test]
fn a_fault_in_a_tex_file_is_named_with_its_line() {
    let folder = Folder::new();
    folder.write("m.tex", "\\begin{align}\r\n\\dot{x} &= y \\\\\r\n\\dot{y} &= \\oint x\r\n\\end{align}\r\n");
    let answer = folder.run("run m.tex");
    assert_eq!(answer.status, Some(1));
    assert!(
        answer.err.contains(r"`\oint` cannot be translated") && answer.err.contains("line 3, column 12"),
        "{}",
        answer.err
    );

    folder.write("m.model", r"\dot{x} = -x");
    assert!(folder.run("run m.model").err.contains("ends in .tex"));
}

#[test]
fn a_first_line_from_a_paper_runs() {
    let folder = Folder::new();
    folder.write("m.model", "param r = 1.5, K = 2\r\ndx/dt = rx(1-x/K)    (1)\r\nx(0) = 0.1\r\n");
    let answer = folder.run("run m.model --tol 1e-10 --at 1");
    assert_near(column(&answer.out, "x")[0], 2.0 / (1.0 + 19.0 * (-1.5_f64).exp()));
    assert!(answer.err.contains("(1) is read as the equation's number"), "{}", answer.err);
}

#[test]
fn a_warning_is_about_the_start_that_is_run() {
    let folder = Folder::new();
    folder.write("m.model", "N' = 0\nN(0) = 10\nwhen N > 80: N = N/2\n");
    assert_eq!(folder.run("run m.model --at 1").err, "");
    assert!(folder.run("run m.model --init N=90 --at 1").err.contains("`when N > 80` is true from the start"));
}
