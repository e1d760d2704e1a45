//! The values are those of XPPAUT 6.11, but for its numerical faults.

use super::translate_ode;
use crate::scenario::Scenario;
use crate::testing::{changed, mangled, of_text, rows, source};

fn opened(text: &str) -> Scenario {
    changed(of_text(&translate_ode(&source(text)).unwrap_or_else(|fault| panic!("{fault}")).text), "tol=1e-10")
}

#[test]
fn a_file_means_what_it_means_to_xppaut() {
    for (text, t, values) in [
        (
            "x'=0\naux a=1+1<3\naux b=2*3>4\naux c=2^3^2\naux d=-2^2\naux e=-1<0\naux f=3<2^2",
            1.0,
            &[0.0, 2.0, 0.0, 64.0, -4.0, 0.0, 0.0][..],
        ),
        (
            "x'=0\naux a=1|0+5\naux b=1&2*3\naux c=not(0)+1\naux d=mod(-1,3)\naux P.E.=heav(0)+flr(2.5)",
            1.0,
            &[0.0, 6.0, 3.0, 2.0, 2.0, 3.0],
        ),
        ("x'=-delay(x,1)\ninit x=1", 1.0, &[1.0]),
        ("x'=-delay(x,1)\nx(0)=1", 1.0, &[0.0]),
        ("x'=delay(x,1)\nx(0)=exp(t)", 1.0, &[1.0 - (-1f64).exp()]),
        ("x'=-delay(x,1)\nx(0)=1+t", 1.0, &[0.5]),
        ("x'=0\ninit x=3\nx(0)=2\ny'=0\ny(0)=2\ni y=3", 1.0, &[2.0, 3.0]),
        ("x'=0\nglobal 0 mod(t,1) {x=x+1}", 10.5, &[10.0]),
        ("x'=0\nglobal 1 sin(2*pi*t) {x=x+1}", 10.5, &[10.0]),
        ("x'=0\nglobal 0 t {x=x+1}", 3.0, &[1.0]),
        ("x'=0\ny'=0\ninit x=1 y=2\nglobal -1 {1-t} {x=y;y=x}", 3.0, &[2.0, 2.0]),
        ("x'=a\np a=1\nglobal 1 x-1 {a=-2}", 2.0, &[-1.0, -2.0]),
        ("dX/dT = K*D*dx\npar k = 2, d=1/2 dx=.5 # a note\n@dt=.1\ndone\nx'=9", 1.0, &[1.0]),
        (
            "f(t,x)=t*x+\\\n g(x)\ng(u)=u+x\nx'=0\ninit x=10\naux in=f(2,3)\nnumber n=4\n!m=n*2\naux floor=if(m>7)then(flr(m))else(0)",
            1.0,
            &[10.0, 19.0, 8.0],
        ),
        ("x'=1\n@ fold=x,tor_per=2", 5.0, &[1.0]),
        ("x(t+1)=x+t\ny'=y+2\n@ meth=rk4", 3.0, &[3.0, 6.0]),
        ("x'=2*x\ninit x=1\n@ METH=disc,dt=.5", 3.0, &[8.0]),
        ("x(t+1)=x+1\ny(t+1)=delay(x,2)\ninit x=10", 2.0, &[12.0, 0.0]),
        ("x(t+1)=x+1\ny(t+1)=delay(x,2)\nx(0)=10+t", 1.0, &[11.0, 9.0]),
        ("x1'=1\ndx[2..3]/dt=x[j-1]*[j*2]\naux a[2..1]=[j-5]^2", 1.0, &[1.0, 2.0, 4.0, -9.0, -16.0]),
        ("x[1..2]'=p[j]\npar p[1..2]=.[j]\ninit x[1..2]=[j+1]", 1.0, &[2.1, 3.2]),
        (
            "%[1..2]\nx[j]'=0\n# a note\ny[j]'=x[j]\nx[j](0)=[j]\n%\naux a=shift(x1,2.9)",
            1.0,
            &[1.0, 1.0, 2.0, 2.0, 2.0],
        ),
        ("par a=3\nx[1..2]'=0\ny'=0\nx[1..2](0)=a*[j]+y+t\ninit x1=9,y=1", 1.0, &[4.0, 7.0, 1.0]),
        ("x[1..2]'=1\nglobal 1 x[1..2]-[j] {x[j]=0}", 2.5, &[0.5, 0.5]),
        (
            "x[0..2]'=[j]\nnumber n=3\n!m=n-1\naux s=sum(0,m)of(i'*shift(x0,i'))\naux e=sum(3,1)of(1)",
            1.0,
            &[0.0, 1.0, 2.0, 5.0, 0.0],
        ),
        (
            "x'=0\naux f=sum(1,2)of(sum(1,3)of(i')*i')\naux g=sum(-1,2)of(i'^2*sum(1,999)of(1))",
            1.0,
            &[0.0, 36.0, 5994.0],
        ),
        ("par a=1\n!d=5*a\nu=7\nx'=0\naux b=shift(a,1)\naux c=shift(x,1)", 1.0, &[0.0, 5.0, 7.0]),
        ("x'=del_shft(x,1,2)\ny'=0\ny(0)=3", 1.0, &[3.0, 3.0]),
    ] {
        let got = rows(&opened(text), &[t]).unwrap().remove(0);
        assert!(
            got.len() == values.len() && got.iter().zip(values).all(|(a, b)| (a - b).abs() < 1e-8),
            "{text}: {got:?}"
        );
    }
}

#[test]
fn what_its_author_cannot_have_meant_gets_a_warning_with_the_line() {
    for (text, words) in [
        ("x'=a\npar a=1/2", "line 2: `a` is 1"),
        ("init x=1\nx'=-delay(x,1)", "line 2: `x` is 0 before t = 0"),
        ("x'=0\n\nx(0)=exp(t)", "line 3: `x(0)` is 0"),
        ("x'=(x)+1<(3)", "line 1: XPPAUT compares `1<(3)` first"),
        ("a=b\nb=x\nx'=a", "line 1: `b` is read before"),
        ("x[1..9]'=0\ninit x[1..9]=[j]/4", "line 2: `x1` is 1"),
        ("x'=0\nx[0..1]'=x[j-1]", "line 2: `[j-1]` comes to -1"),
        ("par n=2\nx'=sum(1,n)of(i')", "line 2: `n` counts in a `sum`"),
        ("x'=sum(1,2)of(sum(1,3)of(1)*i')", "line 1: after an inner sum"),
        ("x(t+1)=delay(x,1)\nx(0)=1\ny(t+1)=0\nz[1..1]'=delay(z1,1)\nz[1..1](0)=2", "line 4: `z1` is 0 before"),
    ] {
        let warnings = opened(text).model.warnings.clone();
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    }
    assert!(opened("x'=2*(x<1)\nx(0)=-1.5e0").model.warnings.is_empty());
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_line() {
    for (line, name) in [
        ("u[1..9]'=u[2*j]", "no index"),
        ("u[1..9]'=u[j+1]", "unknown name `u10`"),
        ("u[1..99999999999]'=0", "at most"),
        ("u[-2000000000..2000000000]'=0", "at most"),
        ("u[1..n]'=0", "whole numbers"),
        ("%[1..3]", "never closed"),
        ("y'=sum(1,1e30)of(1)", "at most"),
        ("y'=sum(1,9999)of(sum(1,9999)of(sum(1,9999)of(x)))", "too long"),
        ("y'=sum(1,x)of(1)", "stay the same"),
        ("y'=shift(x,5)", "5 places from `x`"),
        ("y'=i'", "only inside"),
        ("q=shift(x,q)", "calls itself"),
        ("y(t)=int[1]{x}", "Volterra"),
        ("y(t)=int{x}", "Volterra"),
        ("table w % 3 0 1 t", "table"),
        ("special k=conv(even,1,1,w,x)", "special"),
        ("b x-1", "bdry"),
        ("0= x-y", "algebraic"),
        ("wiener w", "wiener"),
        ("y'=normal(0,1)", "noise"),
        ("markov z 2", "markov"),
        ("export {x} {y}", "export"),
        ("y(t+2)=y", "expected `1`"),
        ("global 1 x-1 {x=0}\n@ meth=disc", "in a map"),
        ("@ t0=5", "t0"),
        ("y'=erf(x)", "erf"),
        ("par X=1", "ignores case"),
        ("f(u)=f(u)+f(u)", "calls itself"),
    ] {
        let fault = translate_ode(&source(&format!(
            "x'=0\n{line}\n{}",
            if line.starts_with("f(") { "aux a=f(1)" } else { "" }
        )))
        .err()
        .unwrap_or_else(|| panic!("{line}"));
        assert!(fault.message.contains(name) && fault.to_string().contains("line 2"), "{fault}");
    }
}

#[test]
fn a_mangled_file_is_translated_to_a_model_or_refused_but_never_panics() {
    let sample = "# é\np a=1,B=.5 c\nf(u,v)=if(u>v)then(u^2)else(-v)\ndx/dt=f(x,a)-b*delay(y,2)\\\n+q\ny'=x\nq=x|y\naux e=q\ny(0)=1+t\n\
                  global 1 {x-1} {x=0;a=x}\nset s {a=2}\n@ total=3,xp=x\ndone\n";
    let arrays = "u[0..3](t+1)=sum(0,n)of(shift(u0,i'))/[j+1]\nnumber n=3\n%[1..2]\nv[j]'=delay(u[j-1],1)\n%\nu[0..3](0)=[j*2]\n";
    let (mut random, mut taken) = (fastrand::Rng::with_seed(12), 0);
    for round in 0..8000 {
        let text = mangled(if round % 2 == 0 { sample } else { arrays }, &mut random);
        if let Ok(translation) = translate_ode(&source(&text)) {
            let fault = Scenario::of_text(&translation.text).err().map(|fault| fault.to_string());
            assert!(
                fault
                    .as_ref()
                    .is_none_or(|words| ["circular", "no equation"].iter().any(|cause| words.contains(cause))),
                "{text}\n{fault:?}"
            );
            taken += 1;
        }
    }
    assert!(taken > 300, "{taken}");
}

#[test]
fn a_fault_in_an_array_points_at_what_was_typed() {
    let fault = translate_ode(&source("x[1..3]'=2*[j]+x[j+1]-1")).err().unwrap();
    assert_eq!(fault.quote().unwrap().1[1], "x[j+1]");
}

#[test]
fn thousands_of_members_open() {
    let scenario = opened("x0'=1\nx[1..3999]'=x[j-1]-x[j]\naux all=sum(0,3999)of(shift(x0,i'))");
    assert_eq!(scenario.model.states.len(), 4000);
}
