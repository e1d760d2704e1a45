//! The functions of space as LaTeX: derivatives, and integrals for a mean and a spread.

use super::latex::LatexWriter;
use super::latex_pieces::{Terms, after, append, bracketed, symbol, whole};
use crate::base::Rich;
use crate::language::{Name, Precedence, Term, TermKind};

/// The letters for the kernel of a spread, and for the place that it spreads from. The first free one is taken.
const KERNELS: [&str; 4] = ["G", "Gamma", "Phi", "Psi"];
const SOURCES: [&str; 6] = ["y", "z", "xi", "zeta", "chi", "psi"];

impl LatexWriter<'_> {
    /// The place at which a formula is read, if the model has a space.
    pub fn place(&mut self) -> Option<String> {
        let names = self.names;
        names.place.as_deref().map(|place| self.name(place))
    }

    /// A call, if it is of a function of space.
    pub fn in_space(&mut self, function: &Name, arguments: &[Term]) -> Option<Terms> {
        let place = self.place().filter(|_| !self.names.is_defined(&function.text))?;
        match (function.text.as_str(), arguments) {
            ("gradient", [of]) => Some(whole(self.derivative("", of, &place))),
            ("laplacian", [of]) => Some(whole(self.derivative("^{2}", of, &place))),
            ("average", [of]) => self.mean(of, &place),
            ("diffused", [of, amount]) => self.spread(of, amount, &place),
            _ => None,
        }
    }

    pub fn is_derivative_of_bracket(&self, term: &Term) -> bool {
        matches!(&term.kind, TermKind::Call(name, arguments)
            if matches!(name.text.as_str(), "gradient" | "laplacian")
                && !self.names.is_defined(&name.text)
                && !arguments.iter().all(|of| self.is_lone(of)))
    }

    /// Whether `term` is one name, now or at some time.
    fn is_lone(&self, term: &Term) -> bool {
        term.name().is_some_and(|name| self.varying.contains(name))
    }

    /// The operator takes a lone name above its bar, and otherwise stands before a bracket.
    fn derivative(&mut self, order: &str, of: &Term, place: &str) -> String {
        let operand = self.unbroken(of);
        if self.is_lone(of) {
            format!(r"\frac{{\partial{order} {operand}}}{{\partial {place}{order}}}")
        } else {
            format!(r"\frac{{\partial{order}}}{{\partial {place}{order}}}{}", bracketed(&operand))
        }
    }

    fn mean(&mut self, of: &Term, place: &str) -> Option<Terms> {
        let [left, right] = *self.ranges.get(self.names.place.as_deref()?)?;
        let mut length = self.unbroken(right);
        if left.kind != TermKind::Number(0.0) {
            let taken = self.unbroken(left);
            let is_one_piece = matches!(left.kind, TermKind::Number(_) | TermKind::Name(_));
            length += &format!(" - {}", if is_one_piece { taken } else { bracketed(&taken) });
        }
        let opening = format!(r"\frac{{1}}{{{length}}}{}", self.integral_sign()?);
        Some(self.integrand(&opening, of, place))
    }

    fn spread(&mut self, of: &Term, amount: &Term, place: &str) -> Option<Terms> {
        let source = self.free_letters(&SOURCES).nth(self.sources.len())?;
        let opening = format!(
            r"{}{}{}\,",
            self.integral_sign()?,
            self.kernel()?,
            bracketed(&format!(r"{place},\, {source},\, {}", self.unbroken(amount)))
        );
        self.has_kernel = true;
        self.sources.push(source.clone());
        let terms = self.integrand(&opening, of, &source);
        self.sources.pop();
        Some(terms)
    }

    /// The letter of the kernel of diffusion.
    pub fn kernel(&self) -> Option<String> {
        self.free_letters(&KERNELS).next()
    }

    fn free_letters(&self, letters: &[&str]) -> impl Iterator<Item = String> {
        let is_free = |name: &&&str| {
            !self.names.is_defined(name) && !self.names.has_members(name) && !self.names.indices.has(name)
        };
        letters.iter().filter(is_free).map(|name| symbol(&Rich::name(name)))
    }

    fn integral_sign(&mut self) -> Option<String> {
        let [left, right] = *self.ranges.get(self.names.place.as_deref()?)?;
        Some(format!(r"\int_{{{}}}^{{{}}} ", self.unbroken(left), self.unbroken(right)))
    }

    /// A bracket keeps a factor d, or an inner integral's, from passing for the end.
    fn integrand(&mut self, opening: &str, body: &Term, variable: &str) -> Terms {
        let has_a_d =
            body.find(&|part| matches!(part.name(), Some("d" | "average" | "diffused" | "integral"))).is_some();
        let inside =
            if has_a_d { whole(bracketed(&self.unbroken(body))) } else { self.operand(body, Precedence::Product) };
        let mut terms = after(opening, inside);
        append(&mut terms, &format!(r"\,d{{{variable}}}"));
        vec![terms.concat()]
    }
}
