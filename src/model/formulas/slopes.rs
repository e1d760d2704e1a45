//! The derivative of each operation, as a formula in its operands: inputs 0 and 1.

use std::f64::consts::{LN_2, LN_10};

use crate::language::{Binary, Unary};
use crate::model::Formula;

pub(crate) fn of_unary(op: Unary) -> Formula {
    let (x, n) = (|| Formula::Input(0), Formula::Number);
    let square = |a: Formula| a.clone() * a;
    match op {
        Unary::Neg => n(-1.0),
        Unary::Sin => x().unary(Unary::Cos),
        Unary::Cos => x().unary(Unary::Sin).unary(Unary::Neg),
        Unary::Tan => n(1.0) + square(x().unary(op)),
        Unary::Asin | Unary::Acos => {
            n(if op == Unary::Asin { 1.0 } else { -1.0 }) / (n(1.0) - square(x())).unary(Unary::Sqrt)
        }
        Unary::Atan => n(1.0) / (n(1.0) + square(x())),
        Unary::Sinh => x().unary(Unary::Cosh),
        Unary::Cosh => x().unary(Unary::Sinh),
        Unary::Tanh => n(1.0) - square(x().unary(op)),
        Unary::Exp => x().unary(op),
        Unary::Ln => n(1.0) / x(),
        Unary::Log10 => n(1.0 / LN_10) / x(),
        Unary::Log2 => n(1.0 / LN_2) / x(),
        Unary::Sqrt => n(0.5) / x().unary(op),
        Unary::Abs => x().unary(Unary::Sign),
        Unary::Not | Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round | Unary::Step => n(0.0),
    }
}

pub(crate) fn of_binary(op: Binary) -> [Formula; 2] {
    let (a, b, n) = (|| Formula::Input(0), || Formula::Input(1), Formula::Number);
    match op {
        Binary::Add => [n(1.0), n(1.0)],
        Binary::Sub => [n(1.0), n(-1.0)],
        Binary::Mul => [b(), a()],
        Binary::Div => [n(1.0) / b(), (a() / (b() * b())).unary(Unary::Neg)],
        Binary::Pow => [b() * a().binary(op, b() - n(1.0)), a().binary(op, b()) * a().unary(Unary::Ln)],
        Binary::Mod => [n(1.0), (a() / b()).unary(Unary::Floor).unary(Unary::Neg)],
        Binary::Min => [a().binary(Binary::LessOrEqual, b()), a().binary(Binary::Greater, b())],
        Binary::Max => [a().binary(Binary::GreaterOrEqual, b()), a().binary(Binary::Less, b())],
        Binary::Atan2 => [b(), a().unary(Unary::Neg)].map(|above| above / (a() * a() + b() * b())),
        _ => [n(0.0), n(0.0)],
    }
}
