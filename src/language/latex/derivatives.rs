//! Formulas in space. Derivatives and integrals become calls, and `u(x, t - \tau)` becomes `u(t - \tau)`.

use super::atoms::{
    Atom, Kind, Operator, Symbol, at_relation, change_symbols, each_list, is_only, mentions, span_of, split_at_commas,
};
use super::context::{cannot_translate, quote, two_ways};
use super::formula::take_if;
use super::sheet::{Sheet, equation};
use super::space::{NORMALS, REGION, Space, shape_of};
use crate::base::{Fault, Span};

pub(super) const GRADIENT: &str = "gradient";
const KERNEL_KEY: &str = "is the kernel of diffusion";
const LAPLACIAN: &str = "laplacian";
/// The most operators that stand before one operand, or integrals that stand inside each other.
const MOST_NESTED: usize = 8;

/// What a derivative is taken in, and how often.
#[derive(Clone, Copy, PartialEq)]
enum Derivative {
    InTime(usize),
    Slope,
    Curvature,
}

struct SpaceReader<'a> {
    text: &'a str,
    /// `None` if the system only writes its rates with `\partial`.
    space: Option<&'a Space>,
    has_generations: bool,
    remarks: Vec<String>,
    depth: usize,
}

pub(super) fn rewrite_derivatives(
    sheet: &mut Sheet<'_>,
    space: Option<&Space>,
    has_generations: bool,
) -> Result<(), Fault> {
    // The key to a kernel, as trophic prints it.
    sheet.rows.retain(
        |row| !matches!(&row.clauses[..], [only] if matches!(&only[..], [_, key] if key.is_word(&[KERNEL_KEY]))),
    );
    let mut reader = SpaceReader { text: sheet.text, space, has_generations, remarks: Vec::new(), depth: 0 };
    sheet.rewrite_clauses(|clause| {
        // On the left, `\Delta u` is a jump.
        let kept = usize::from(clause[0].is_named("Delta") && at_relation(clause).is_some());
        Ok(with_rate_alone([&clause[..kept], &reader.rewritten(&clause[kept..])?].concat()))
    })?;
    sheet.remarks.extend(reader.remarks);
    Ok(())
}

/// Moves what is added to a rate to the other side, as in `u_t - D u_{xx} = f`.
fn with_rate_alone(clause: Vec<Atom>) -> Vec<Atom> {
    let Some((left, sign, right)) = equation(&clause) else {
        return clause;
    };
    let (rate, added) = left.split_at(left.iter().position(|atom| atom.is_sign("+-")).unwrap_or(left.len()));
    if added.is_empty()
        || !matches!(rate, [first] | [first, _] if first.symbol().is_some_and(|symbol| symbol.order > 0))
    {
        return clause;
    }
    let flipped = added.iter().enumerate().map(|(at, atom)| match atom.kind {
        Kind::Sign(sign @ ('+' | '-')) if at == 0 || !added[at - 1].is_sign("+-*/") => {
            Atom::of_sign(if sign == '+' { '-' } else { '+' }, atom.span)
        }
        _ => atom.clone(),
    });
    let right = if matches!(right, [zero] if zero.is_zero()) { &[] } else { right };
    rate.iter().chain([sign]).chain(right).cloned().chain(flipped).collect()
}

/// Takes a raised number from the start of `rest`, and gives it, or else 1.
fn take_order(rest: &mut &[Atom]) -> Option<usize> {
    match take_if(rest, |atom| matches!(atom.kind, Kind::Raised(_))).map(|atom| &atom.kind) {
        Some(Kind::Raised(inside)) if inside.len() == 1 => inside[0].whole_number()?.try_into().ok(),
        Some(_) => None,
        None => Some(1),
    }
}

impl SpaceReader<'_> {
    fn is_place(&self, atom: &Atom) -> bool {
        self.space.is_some_and(|space| atom.is_named(&space.place))
    }

    fn is_variable(&self, atom: &Atom) -> bool {
        atom.symbol().zip(self.space).is_some_and(|(symbol, space)| space.variables.contains(&symbol.stem))
    }

    fn is_defined(&self, atom: &Atom) -> bool {
        atom.symbol().zip(self.space).is_some_and(|(symbol, space)| space.defined.contains(&symbol.stem))
    }

    fn rewritten(&mut self, atoms: &[Atom]) -> Result<Vec<Atom>, Fault> {
        let mut rewritten = Vec::new();
        let mut rest = atoms;
        while !rest.is_empty() {
            let factor = self.factor(&mut rest, &mut rewritten)?;
            rewritten.extend(factor);
        }
        Ok(rewritten)
    }

    /// Reads what `rest` begins with. An integral may take the `1/L` off the end of what stands `before` it.
    fn factor(&mut self, rest: &mut &[Atom], before: &mut Vec<Atom>) -> Result<Vec<Atom>, Fault> {
        let first = &rest[0];
        if let Some((derivative, operand)) = self.take_operator(rest)? {
            let operand = self.nested(first.span, |reader| match operand {
                [] => reader.operand(rest, derivative, first.span),
                [_, ..] => reader.rewritten(&[operand, reader.take_arguments(rest)].concat()),
            })?;
            return self.applied(derivative, operand, first.span);
        }
        if let Some(integral) = self.nested(first.span, |reader| reader.integral(rest, before))? {
            return Ok(integral);
        }
        *rest = &rest[1..];
        let mut atom = first.clone();
        // The scanner has bounded how deep brackets go.
        let depth = std::mem::take(&mut self.depth);
        let inside = atom.lists_mut().into_iter().try_for_each(|list| self.rewritten(list).map(|new| *list = new));
        self.depth = depth;
        inside?;
        if atom.symbol().is_some() { self.name(atom, rest) } else { Ok(vec![atom]) }
    }

    fn nested<T>(&mut self, place: Span, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth > MOST_NESTED {
            return Err(Fault::at(place, "these derivatives or integrals nest too deep"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Takes the operator that `rest` begins with, if any. The atoms are its operand, if that stands above its bar.
    fn take_operator<'r>(&self, rest: &mut &'r [Atom]) -> Result<Option<(Derivative, &'r [Atom])>, Fault> {
        let whole: &'r [Atom] = rest;
        let (first, mut after) = (&whole[0], &whole[1..]);
        let is_partial = |atom: &Atom| atom.is_operator(Operator::Partial);
        let mut operand: &[Atom] = &[];
        let derivative = match (&first.kind, after.first().map(|next| &next.kind)) {
            (Kind::Fraction(above, below), _)
                if above.first().is_some_and(is_partial) && below.first().is_some_and(is_partial) =>
            {
                operand = &above[1..];
                let mut power = below.get(2..).unwrap_or_default();
                let order =
                    take_order(&mut operand).filter(|order| take_order(&mut power) == Some(*order) && power.is_empty());
                order.zip(below.get(1)).and_then(|(order, name)| self.derivative(name, order))
            }
            (Kind::Operator(Operator::Partial), Some(Kind::Lowered(_) | Kind::Raised(_))) => {
                let early = take_order(&mut after);
                let below = take_if(&mut after, |_| true).map(|atom| &atom.kind);
                match (below, early.zip(take_order(&mut after))) {
                    (Some(Kind::Lowered(names)), Some((early, late)))
                        if names.iter().all(|name| name.name() == names[0].name()) =>
                    {
                        names.first().and_then(|name| {
                            self.derivative(name, names.len().saturating_mul(early).saturating_mul(late))
                        })
                    }
                    _ => None,
                }
            }
            (Kind::Operator(Operator::Nabla), _) if self.space.is_some() => {
                let order = take_order(&mut after);
                take_if(&mut after, |atom| atom.is_sign("*"));
                order.and_then(in_space)
            }
            (Kind::Symbol(symbol), Some(_))
                if symbol.stem == "Delta" && symbol.below.iter().all(|name| self.is_place(name)) =>
            {
                if self.space.is_none() || after[0].relation().is_some() || matches!(after[0].kind, Kind::Sign(_)) {
                    return Ok(None);
                }
                Some(Derivative::Curvature)
            }
            _ => return Ok(None),
        };
        let written = span_of(&whole[..whole.len() - after.len()]);
        let derivative = derivative.ok_or_else(|| {
            cannot_translate(self.text, written).hint("a derivative is in t, or is the first or the second in space")
        })?;
        *rest = after;
        Ok(Some((derivative, operand)))
    }

    fn derivative(&self, name: &Atom, order: usize) -> Option<Derivative> {
        let is_normal = order == 1
            && self.space.is_some()
            && name.symbol().is_some_and(|symbol| NORMALS.contains(&symbol.stem.as_str()));
        match name.is_named("t") {
            true => Some(Derivative::InTime(order)),
            false => in_space(order).filter(|_| self.is_place(name) || is_normal),
        }
    }

    /// Takes the `(x, t)` after a derivative's bar.
    fn take_arguments<'r>(&self, rest: &mut &'r [Atom]) -> &'r [Atom] {
        let are_arguments = |inside: &[Atom]| inside.iter().any(|atom| atom.is_sign(","));
        take_if(rest, |atom| atom.in_round_brackets().is_some_and(are_arguments)).map_or(&[], std::slice::from_ref)
    }

    /// What an operator acts on: a bracket, a name with an equation, or another derivative.
    fn operand(&mut self, rest: &mut &[Atom], derivative: Derivative, operator: Span) -> Result<Vec<Atom>, Fault> {
        const BRACKET: &str = "put brackets round what the derivative takes";
        let Some(first) = rest.first() else {
            return Err(Fault::at(operator, "unfinished: a formula is missing here"));
        };
        let is_rate = matches!(derivative, Derivative::InTime(_));
        let is_constant = first.symbol().is_some() && !is_rate && !self.is_variable(first) && !self.is_defined(first);
        if is_constant || matches!(first.kind, Kind::Function(_) | Kind::Number(_) | Kind::Raised(_)) {
            return Err(two_ways(self.text, operator.to(first.span), BRACKET));
        }
        let operand = self.factor(rest, &mut Vec::new())?;
        match (rest.first(), &operand[..]) {
            (Some(power @ Atom { kind: Kind::Raised(_), .. }), _) => {
                Err(two_ways(self.text, operator.to(power.span), BRACKET))
            }
            (_, [Atom { kind: Kind::Group(shape, inside), .. }]) if shape.only_groups() => Ok(inside.clone()),
            _ => Ok(operand),
        }
    }

    fn applied(&self, derivative: Derivative, mut operand: Vec<Atom>, span: Span) -> Result<Vec<Atom>, Fault> {
        let span = span.to(span_of(&operand));
        match (derivative, &mut operand[..]) {
            (
                Derivative::InTime(order),
                [Atom { kind: Kind::Symbol(symbol), span: own }]
                | [Atom { kind: Kind::Symbol(symbol), span: own }, Atom { kind: Kind::Group(..), .. }],
            ) => {
                symbol.order += order;
                *own = span;
                Ok(operand)
            }
            (Derivative::InTime(_), _) => {
                Err(cannot_translate(self.text, span).hint("a derivative in t is of one variable"))
            }
            (Derivative::Slope, _) => Ok(Atom::call(GRADIENT, &[operand], span).into()),
            (Derivative::Curvature, _) => Ok(Atom::call(LAPLACIAN, &[operand], span).into()),
        }
    }

    /// A name with its arguments, and the derivative that its subscript may stand for.
    fn name(&mut self, mut atom: Atom, rest: &mut &[Atom]) -> Result<Vec<Atom>, Fault> {
        if atom.is_named("polyline") && self.space.is_some() {
            return Ok(vec![Atom { kind: Kind::Function("polyline".to_owned()), span: atom.span }]);
        }
        let derivative = self.take_subscript(&mut atom)?;
        let span = atom.span;
        let mut ahead = *rest;
        let power = take_if(&mut ahead, |next| matches!(next.kind, Kind::Raised(_)));
        let arguments = self.arguments(&atom, &mut ahead)?;
        let mut named = vec![atom];
        let mut power_after = Vec::new();
        if let Some(arguments) = arguments {
            *rest = ahead;
            named.extend(arguments);
            power_after = self.rewritten(power.map_or(&[], std::slice::from_ref))?;
        }
        let value = match derivative {
            Some(derivative) => self.applied(derivative, named, span)?,
            None => named,
        };
        Ok([value, power_after].concat())
    }

    /// Takes the `t` or the `xx` off the end of a variable's subscript.
    fn take_subscript(&self, atom: &mut Atom) -> Result<Option<Derivative>, Fault> {
        let is_variable = self.is_variable(atom);
        let Kind::Symbol(symbol) = &mut atom.kind else {
            return Ok(None);
        };
        let is_direction = |name: &Atom| self.is_place(name) || (name.is_named("t") && !self.has_generations);
        let count = symbol.below.iter().rev().take_while(|name| is_variable && is_direction(name)).count();
        let (own, names) = symbol.below.split_at(symbol.below.len() - count);
        let Some(name) = names.first() else {
            return Ok(None);
        };
        let derivative = self.derivative(name, count).filter(|_| names.iter().all(|other| other.name() == name.name()));
        let derivative = derivative.ok_or_else(|| cannot_translate(self.text, atom.span))?;
        let length = own.len() - usize::from(own.last().is_some_and(|last| last.is_sign(",")));
        symbol.set_subscript(own[..length].to_vec());
        Ok(Some(derivative))
    }

    /// Takes the bracket after `name` if it holds a place, and gives what is left of it. That of a boundary stays whole.
    fn arguments(&mut self, name: &Atom, rest: &mut &[Atom]) -> Result<Option<Vec<Atom>>, Fault> {
        let (Some(space), Some((bracket, after))) = (self.space, rest.split_first()) else {
            return Ok(None);
        };
        let Some(inside) = bracket.in_round_brackets().filter(|_| !self.is_place(name)) else {
            return Ok(None);
        };
        let span = name.span.to(bracket.span);
        let mut arguments = split_at_commas(inside);
        let place = arguments.iter().position(|argument| is_only(argument, &space.place));
        let is_timed = |other: &Vec<Atom>| self.is_variable(name) || !self.is_defined(name) || mentions(other, "t");
        let kept = match (place, &arguments[..]) {
            // A function of the place that the text defines stays a function.
            (Some(_), [_]) if self.is_defined(name) => return Ok(None),
            (Some(_), [_]) => Vec::new(),
            (Some(place), [_, _]) if is_timed(&arguments[1 - place]) => {
                vec![Atom::bracketing(self.rewritten(&arguments.swap_remove(1 - place))?, bracket.span)]
            }
            (None, _)
                if self.is_variable(name)
                    && arguments.iter().any(|one| one.first().is_some_and(|first| self.is_place(first))) =>
            {
                let hint = r"a variable is read at its own place only; write \cdot before a factor";
                return Err(cannot_translate(self.text, span).hint(hint));
            }
            (None, [_, _]) if self.is_variable(name) => vec![bracket.clone()],
            _ => return Ok(None),
        };
        if !self.is_variable(name) && !self.is_defined(name) || (kept.is_empty() && name.symbol().is_some_and(is_start))
        {
            let written = quote(self.text, span);
            self.remarks.push(format!("`{written}` has no formula here, so it is the same at every place"));
        }
        *rest = after;
        Ok(Some(kept))
    }

    /// Reads the integral over all space that `rest` may begin with, as a mean or as a spread.
    fn integral(&mut self, rest: &mut &[Atom], before: &mut Vec<Atom>) -> Result<Option<Vec<Atom>>, Fault> {
        let Some((space, body)) = self.space.and_then(|space| Some((space, after_limits(rest, space)?))) else {
            return Ok(None);
        };
        let sign = rest[0].span;
        let Some((length, dummy)) = differential(body, &space.place) else {
            return Ok(None);
        };
        let (mut body, after) = (body[..length].to_vec(), &body[length + 2..]);
        let kernel = self.take_kernel(&mut body, &dummy, &space.place);
        if dummy != space.place && mentions(&body, &space.place) {
            let hint =
                format!("an integral over space is a mean, or begins with a kernel G({}, {dummy}, A)", space.place);
            return Err(cannot_translate(self.text, sign.to(span_of(&body))).hint(hint));
        }
        change_symbols(&mut body, &|symbol| {
            if symbol.name() == dummy {
                *symbol = Symbol::new(&space.place);
            }
        });
        *rest = after;
        let body = self.rewritten(&body)?;
        if let Some(spread) = kernel {
            return Ok(Some(Atom::call("diffused", &[body, self.rewritten(&spread)?], sign).into()));
        }
        let Some([left, right]) = &space.ends else {
            return Err(Fault::at(sign, "this integral needs the ends of space").hint("add them, as in 0 < x < L"));
        };
        let length = length_between(left, right, sign);
        let is_divisor = |last: &mut Atom| matches!(&last.kind, Kind::Fraction(one, below) if shape_of(one) == shape_of(&[Atom::of_number(1, sign)]) && shape_of(below) == shape_of(&length));
        let mean = Atom::call("average", &[body], sign);
        if !before.iter().rev().nth(1).is_some_and(|slash| slash.is_sign("/")) && before.pop_if(is_divisor).is_some() {
            return Ok(Some(mean.into()));
        }
        let product = [&[Atom::bracketing(length, sign)][..], &mean].concat();
        Ok(Some(vec![Atom::bracketing(product, sign)]))
    }

    /// Takes the `G(x, y, A)` that `body` may begin with, and gives `A`.
    fn take_kernel(&mut self, body: &mut Vec<Atom>, dummy: &str, place: &str) -> Option<Vec<Atom>> {
        let [kernel, bracket, ..] = &body[..] else {
            return None;
        };
        let [here, there, spread] = split_at_commas(bracket.in_round_brackets()?).try_into().ok()?;
        if kernel.name().is_none() || self.is_defined(kernel) || !is_only(&here, place) || !is_only(&there, dummy) {
            return None;
        }
        let (name, amount) = (quote(self.text, kernel.span), quote(self.text, span_of(&spread)));
        self.remarks
            .push(format!("`{name}` is read as the spread by diffusion, with coefficient times time = `{amount}`"));
        let length = 2 + usize::from(body.get(2).is_some_and(|next| next.is_sign("*")));
        body.drain(..length);
        Some(spread)
    }
}

/// Whether a symbol is like the `u_0` of `u(x, 0) = u_0(x)`.
fn is_start(symbol: &Symbol) -> bool {
    symbol.below.last().is_some_and(Atom::is_zero)
}

fn in_space(order: usize) -> Option<Derivative> {
    match order {
        1 => Some(Derivative::Slope),
        2 => Some(Derivative::Curvature),
        _ => None,
    }
}

fn length_between(left: &[Atom], right: &[Atom], span: Span) -> Vec<Atom> {
    let taken = match left {
        [zero] if zero.is_zero() => return right.to_vec(),
        [only] => only.clone(),
        _ => Atom::bracketing(left.to_vec(), span),
    };
    [right, &[Atom::of_sign('-', span), taken]].concat()
}

/// What follows the sign and the limits of an integral over all of `space`.
fn after_limits<'r>(atoms: &'r [Atom], space: &Space) -> Option<&'r [Atom]> {
    let (_, after) = atoms.split_first().filter(|(sign, _)| matches!(sign.kind, Kind::Integral))?;
    match after {
        [Atom { kind: Kind::Lowered(from), .. }, Atom { kind: Kind::Raised(to), .. }, body @ ..] => {
            (space.end_at(from) == Some(0) && space.end_at(to) == Some(1)).then_some(body)
        }
        [Atom { kind: Kind::Lowered(region), .. }, body @ ..] if is_only(region, REGION) => Some(body),
        _ => None,
    }
}

/// Where the `dy` stands that ends an integrand in space, and its `y`: the place, or a name that stands in for it.
fn differential(body: &[Atom], place: &str) -> Option<(usize, String)> {
    let stands_in = |name: &str, atoms: &[Atom]| {
        let mut is_found = false;
        each_list(atoms, &mut |list| {
            let arguments = split_at_commas(list);
            let is_beside_place = arguments.len() == 2 && arguments.iter().any(|one| is_only(one, place));
            is_found |= arguments.len() > 1 && !is_beside_place && arguments.iter().any(|one| is_only(one, name));
        });
        is_found
    };
    (1..body.len()).filter(|at| body[*at].is_named("d")).take(MOST_NESTED).find_map(|at| {
        let name = body.get(at + 1)?.name()?;
        (name == place || (name != "t" && stands_in(&name, &body[..at]))).then_some((at, name))
    })
}
