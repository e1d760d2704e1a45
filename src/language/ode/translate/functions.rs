//! The functions that XPPAUT has built in.

/// A function that the model language has too.
pub(super) struct SharedFunction {
    pub xppaut_name: &'static str,
    pub model_name: &'static str,
    pub arity: usize,
}

pub(super) const SHARED_FUNCTIONS: [SharedFunction; 24] = [
    SharedFunction { xppaut_name: "sin", model_name: "sin", arity: 1 },
    SharedFunction { xppaut_name: "cos", model_name: "cos", arity: 1 },
    SharedFunction { xppaut_name: "tan", model_name: "tan", arity: 1 },
    SharedFunction { xppaut_name: "asin", model_name: "asin", arity: 1 },
    SharedFunction { xppaut_name: "acos", model_name: "acos", arity: 1 },
    SharedFunction { xppaut_name: "atan", model_name: "atan", arity: 1 },
    SharedFunction { xppaut_name: "sinh", model_name: "sinh", arity: 1 },
    SharedFunction { xppaut_name: "cosh", model_name: "cosh", arity: 1 },
    SharedFunction { xppaut_name: "tanh", model_name: "tanh", arity: 1 },
    SharedFunction { xppaut_name: "exp", model_name: "exp", arity: 1 },
    SharedFunction { xppaut_name: "ln", model_name: "ln", arity: 1 },
    SharedFunction { xppaut_name: "log", model_name: "ln", arity: 1 },
    SharedFunction { xppaut_name: "log10", model_name: "log10", arity: 1 },
    SharedFunction { xppaut_name: "sqrt", model_name: "sqrt", arity: 1 },
    SharedFunction { xppaut_name: "abs", model_name: "abs", arity: 1 },
    SharedFunction { xppaut_name: "heav", model_name: "heav", arity: 1 },
    SharedFunction { xppaut_name: "sign", model_name: "sign", arity: 1 },
    SharedFunction { xppaut_name: "flr", model_name: "floor", arity: 1 },
    SharedFunction { xppaut_name: "ceil", model_name: "ceil", arity: 1 },
    SharedFunction { xppaut_name: "atan2", model_name: "atan2", arity: 2 },
    SharedFunction { xppaut_name: "mod", model_name: "mod", arity: 2 },
    SharedFunction { xppaut_name: "min", model_name: "min", arity: 2 },
    SharedFunction { xppaut_name: "max", model_name: "max", arity: 2 },
    SharedFunction { xppaut_name: "if", model_name: "if", arity: 3 },
];

pub(super) const RANDOM_FUNCTIONS: [&str; 3] = ["ran", "normal", "poisson"];

/// The other functions that the model language lacks.
pub(super) const LACKING_FUNCTIONS: [&str; 8] =
    ["besselj", "bessely", "besseli", "erf", "erfc", "lgamma", "ishift", "hom_bcs"];
