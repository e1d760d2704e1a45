//! The derivative of each operation, as a formula in its operands: inputs 0 and 1.

use std::f64::consts::{LN_2, LN_10};

use super::formula::Formula::{self, Input, Number};
use crate::language::{Binary, Unary};

pub(crate) fn of_unary(op: Unary) -> Formula {
    let x = || Input(0);
    let square = |a: Formula| a.clone() * a;
    match op {
        Unary::Neg => Number(-1.0),
        Unary::Sin => x().unary(Unary::Cos),
        Unary::Cos => x().unary(Unary::Sin).unary(Unary::Neg),
        Unary::Tan => Number(1.0) + square(x().unary(op)),
        Unary::Asin => Number(1.0) / (Number(1.0) - square(x())).unary(Unary::Sqrt),
        Unary::Acos => Number(-1.0) / (Number(1.0) - square(x())).unary(Unary::Sqrt),
        Unary::Atan => Number(1.0) / (Number(1.0) + square(x())),
        Unary::Sinh => x().unary(Unary::Cosh),
        Unary::Cosh => x().unary(Unary::Sinh),
        Unary::Tanh => Number(1.0) - square(x().unary(op)),
        Unary::Exp | Unary::ExpMinusOne => x().unary(Unary::Exp),
        Unary::Ln => Number(1.0) / x(),
        Unary::Log10 => Number(1.0 / LN_10) / x(),
        Unary::Log2 => Number(1.0 / LN_2) / x(),
        Unary::Sqrt => Number(0.5) / x().unary(op),
        Unary::Abs => x().unary(Unary::Sign),
        Unary::Not | Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round | Unary::Step => Number(0.0),
    }
}

/// The partial derivatives by the first and by the second operand.
pub(crate) fn of_binary(op: Binary) -> [Formula; 2] {
    let a = || Input(0);
    let b = || Input(1);
    match op {
        Binary::Add => [Number(1.0), Number(1.0)],
        Binary::Sub => [Number(1.0), Number(-1.0)],
        Binary::Mul => [b(), a()],
        Binary::Div => [Number(1.0) / b(), (a() / (b() * b())).unary(Unary::Neg)],
        Binary::Pow => [b() * a().binary(op, b() - Number(1.0)), a().binary(op, b()) * a().unary(Unary::Ln)],
        Binary::Mod => [Number(1.0), (a() / b()).unary(Unary::Floor).unary(Unary::Neg)],
        Binary::Min => [a().binary(Binary::LessOrEqual, b()), a().binary(Binary::Greater, b())],
        Binary::Max => [a().binary(Binary::GreaterOrEqual, b()), a().binary(Binary::Less, b())],
        Binary::Atan2 => [b(), a().unary(Unary::Neg)].map(|above| above / (a() * a() + b() * b())),
        Binary::Less
        | Binary::LessOrEqual
        | Binary::Greater
        | Binary::GreaterOrEqual
        | Binary::Equal
        | Binary::Unequal
        | Binary::And
        | Binary::Or => [Number(0.0), Number(0.0)],
    }
}
