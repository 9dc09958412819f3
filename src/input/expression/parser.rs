//! Recursive descent from tokens to a tree. What could be read in two ways is refused.

use super::lexer::{Fault, Lexer, Token};
use super::syntax::{Expression, Kind};
use crate::error::error;
use crate::input::limits;
use crate::input::text::names::FUNCTIONS;

type Parsed = Result<Expression, Fault>;

/// The expressions of a text, with commas between them if `several` may stand there.
pub fn parse(
    text: &str,
    several: bool,
    is_hexadecimal: bool,
    is_declared: &dyn Fn(&str) -> bool,
) -> Result<Vec<Expression>, Fault> {
    let mut parser = Parser { lexer: Lexer::new(text, is_hexadecimal)?, is_declared, depth: 0 };
    let all = if several { parser.items()? } else { vec![parser.range()?] };
    if parser.lexer.token == Token::End { Ok(all) } else { Err(parser.lexer.unexpected("an operator")) }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    is_declared: &'a dyn Fn(&str) -> bool,
    depth: usize,
}

impl Parser<'_> {
    /// The node that reaches from `start` to the last token read.
    fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { span: start..self.lexer.previous_end.max(start), kind }
    }

    fn is_keyword(&self, word: &str) -> bool {
        matches!(&self.lexer.token, Token::Name(name) if name == word && !(self.is_declared)(word))
    }

    fn items(&mut self) -> Result<Vec<Expression>, Fault> {
        let mut items = vec![self.relation()?];
        while self.lexer.take(',')? {
            items.push(self.relation()?);
        }
        Ok(items)
    }

    fn comparison(&self) -> Option<char> {
        match self.lexer.token {
            Token::Symbol(symbol) if "=≠<>≤≥∈∉".contains(symbol) => Some(symbol),
            _ if self.is_keyword("in") => Some('∈'),
            _ => self.is_keyword("not").then_some('∉'),
        }
    }

    fn relation(&mut self) -> Parsed {
        let (start, left) = (self.lexer.span.start, self.range()?);
        let Some(symbol) = self.comparison() else { return Ok(left) };
        if self.is_keyword("not") {
            self.lexer.advance()?;
            if !self.is_keyword("in") {
                return Err(self.lexer.unexpected("`in`"));
            }
        }
        self.lexer.advance()?;
        let right = self.range()?;
        if self.comparison().is_some() {
            return Err(error!("relations cannot be chained")
                .help("give each as an item of its own")
                .at(&self.lexer));
        }
        Ok(self.node(start, Kind::Relation(symbol, Box::new([left, right]))))
    }

    fn range(&mut self) -> Parsed {
        let (start, first) = (self.lexer.span.start, self.remainder()?);
        if !self.lexer.take('…')? {
            return Ok(first);
        }
        let last = self.remainder()?;
        Ok(self.node(start, Kind::Range(Box::new([first, last]))))
    }

    /// As in a paper, `mod` takes the whole sum before it.
    fn remainder(&mut self) -> Parsed {
        let (start, dividend) = (self.lexer.span.start, self.sum()?);
        if !self.is_keyword("mod") {
            return Ok(dividend);
        }
        self.lexer.advance()?;
        let divisor = self.power()?;
        Ok(self.node(start, Kind::Call("mod".into(), vec![dividend, divisor])))
    }

    fn sum(&mut self) -> Parsed {
        let (start, mut terms) = (self.lexer.span.start, vec![(false, self.product()?)]);
        while matches!(self.lexer.token, Token::Symbol('+' | '-')) {
            terms.push((self.signs()?, self.product()?));
        }
        Ok(if terms.len() == 1 { terms.swap_remove(0).1 } else { self.node(start, Kind::Sum(terms)) })
    }

    fn product(&mut self) -> Parsed {
        let (start, mut factors) = (self.lexer.span.start, vec![(false, self.signed(Parser::power)?)]);
        loop {
            match self.lexer.token {
                Token::Symbol(symbol @ ('*' | '/')) => {
                    self.lexer.advance()?;
                    factors.push((symbol == '/', self.signed(Parser::power)?));
                }
                Token::Name(_) | Token::Symbol('(' | '{' | 'f')
                    if !["in", "not", "mod"].iter().any(|word| self.is_keyword(word)) =>
                {
                    self.check_implied_product(factors.last().is_some_and(|last| last.0))?;
                    factors.push((false, self.power()?));
                }
                _ if factors.len() == 1 => return Ok(factors.swap_remove(0).1),
                _ => return Ok(self.node(start, Kind::Product(factors))),
            }
        }
    }

    fn check_implied_product(&self, after_division: bool) -> Result<(), Fault> {
        let error = if after_division {
            error!("it is unclear whether this factor belongs to the denominator")
                .help("write `*` before it, or use parentheses")
        } else if self.lexer.text(self.lexer.previous_end..self.lexer.span.start).contains('\n') {
            error!("a new line starts without an operator")
                .help("write `*` for a product, or start a new item with `- `")
        } else {
            return Ok(());
        };
        Err(error.at(&self.lexer))
    }

    /// Reads any signs; true if they come to a minus.
    fn signs(&mut self) -> Result<bool, Fault> {
        let mut negative = false;
        while let Token::Symbol(sign @ ('+' | '-')) = self.lexer.token {
            negative ^= sign == '-';
            self.lexer.advance()?;
        }
        Ok(negative)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Parsed) -> Parsed {
        let (start, negative) = (self.lexer.span.start, self.signs()?);
        let operand = operand(self)?;
        Ok(if negative { self.node(start, Kind::Negative(Box::new(operand))) } else { operand })
    }

    fn power(&mut self) -> Parsed {
        let (start, base) = (self.lexer.span.start, self.primary()?);
        if !matches!(self.lexer.token, Token::Symbol('^') | Token::Raised(_)) {
            return Ok(base);
        }
        let raised_at = self.lexer.span.start;
        let exponent = match self.lexer.advance()? {
            Token::Raised(digits) => match digits.strip_prefix('-') {
                Some(size) => {
                    let size = self.node(raised_at, Kind::Decimal(size.into()));
                    self.node(raised_at, Kind::Negative(Box::new(size)))
                }
                None => self.node(raised_at, Kind::Decimal(digits)),
            },
            _ => self.signed(Parser::primary)?,
        };
        if matches!(self.lexer.token, Token::Symbol('^') | Token::Raised(_)) {
            return Err(error!("a power of a power is ambiguous")
                .help("write `(x^2)^3` or `x^(2^3)`")
                .at(&self.lexer));
        }
        Ok(self.node(start, Kind::Power(Box::new([base, exponent]))))
    }

    fn primary(&mut self) -> Parsed {
        let start = self.lexer.span.start;
        let kind = match self.lexer.token.clone() {
            Token::Decimal(digits) => self.lexer.advance().map(|_| Kind::Decimal(digits))?,
            Token::Hexadecimal(digits) => self.lexer.advance().map(|_| Kind::Hexadecimal(digits))?,
            Token::Symbol('(') => Kind::Group(Box::new(self.bracketed('(', ')', Parser::remainder)?)),
            Token::Symbol('{') => match self.bracketed('{', '}', Parser::items)? {
                mut items if items.len() == 1 => Kind::Group(Box::new(items.swap_remove(0))),
                items => Kind::List(items),
            },
            Token::Symbol('[') => Kind::List(self.bracketed('[', ']', Parser::items)?),
            Token::Symbol('f') => {
                self.lexer.advance()?;
                let fraction = vec![(false, self.fraction_part()?), (true, self.fraction_part()?)];
                Kind::Group(Box::new(self.node(start, Kind::Product(fraction))))
            }
            Token::Name(name) => self.named(name)?,
            _ => return Err(self.lexer.unexpected("a name, a number or `(`")),
        };
        Ok(self.node(start, kind))
    }

    fn fraction_part(&mut self) -> Parsed {
        if matches!(self.lexer.token, Token::Symbol('(' | '{')) {
            self.primary()
        } else {
            Err(self.lexer.unexpected("`{`"))
        }
    }

    fn named(&mut self, name: String) -> Result<Kind, Fault> {
        self.lexer.advance()?;
        let touches = self.lexer.span.start == self.lexer.previous_end;
        Ok(match self.lexer.token {
            Token::Symbol('(') if FUNCTIONS.contains(&&name[..]) && !(self.is_declared)(&name) => {
                Kind::Call(name, self.bracketed('(', ')', Parser::items)?)
            }
            Token::Symbol('[') if touches => Kind::Index(name, self.bracketed('[', ']', Parser::items)?),
            Token::Symbol('{') if touches && name.ends_with('_') && !(self.is_declared)(&name) => {
                Kind::Index(name.trim_end_matches('_').into(), self.bracketed('{', '}', Parser::items)?)
            }
            _ => Kind::Name(name),
        })
    }

    fn bracketed<T>(
        &mut self,
        open: char,
        close: char,
        inside: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth == limits::NESTING {
            return Err(error!("brackets are nested past the limit of {}", limits::NESTING).at(&self.lexer));
        }
        self.lexer.expect(open)?;
        self.depth += 1;
        let value = inside(self)?;
        self.depth -= 1;
        self.lexer.expect(close).map(|()| value)
    }
}
