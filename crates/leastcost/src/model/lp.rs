//! A model in the LP format, which HiGHS, SCIP, CBC, CPLEX and Gurobi read.

use std::io::{self, Write};

use super::names::Spelling;
use super::statement::{Model, Sense};
use crate::Number;

/// A line is broken before the first term that would start beyond this.
const LINE_WIDTH: usize = 90;
/// Numbers with no more decimals than this are written exactly, and others as the nearest float.
const EXACT_DECIMALS: u32 = 18;
/// HiGHS drops smaller coefficients, and refuses larger ones.
const USUAL_SIZES: std::ops::Range<f64> = 1.000_001e-9..1e15;
/// Text is handed on in pieces of about this many bytes.
const PIECE: usize = 1 << 16;

impl Model {
    /// Writes it in the LP format. The least value of its objective, `total_cost`, is that of the problems in it.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_lp(&self, out: &mut dyn Write) -> io::Result<()> {
        let spelling = Spelling::of(&self.scopes);
        let names: Vec<_> = spelling.all(self.columns.iter().map(|column| column.name)).collect();
        let mut file = File { out, text: Vec::new(), line_start: 0 };
        let comments = self.comments.iter().flat_map(|comment| comment.split(['\n', '\r']));
        for line in comments.chain(self.cautions()).chain(spelling.glossary.iter().map(String::as_str)) {
            file.push("\\ ").push(line).end_line()?;
        }

        // Not every reader takes a bare constant, an empty objective or a model without rules.
        file.push("Minimize").end_line()?;
        file.push(" total_cost: ").number(&self.constant).push(" one");
        for (column, name) in self.columns.iter().zip(&names).filter(|(column, _)| !column.cost.is_zero()) {
            file.term(&column.cost, name)?;
        }
        if !self.squares.is_empty() {
            file.push(" + [");
            for (cost, variable) in &self.squares {
                file.term(&(cost + cost), &names[variable.index()])?.push("^2");
            }
            file.push(" ] / 2");
        }
        file.end_line()?;

        file.push("Subject To\n constant: one = 1").end_line()?;
        for (row, name) in self.rows.iter().zip(spelling.all(self.rows.iter().map(|row| row.name))) {
            file.push(" ").push(&name).push(":");
            for (coefficient, variable) in self.terms_of(row) {
                file.term(coefficient, &names[variable.index()])?;
            }
            let sense = match row.sense {
                Sense::AtMost => " <= ",
                Sense::Exactly => " = ",
                Sense::AtLeast => " >= ",
            };
            let nothing = if self.terms_of(row).next().is_none() { " 0 one" } else { "" };
            file.push(nothing).push(sense).number(&row.side).end_line()?;
        }

        file.push("Bounds").end_line()?;
        for (column, name) in self.columns.iter().zip(&names) {
            if let Some(most) = &column.most {
                file.push(" 0 <= ").push(name).push(" <= ").number(most).end_line()?;
            }
        }
        let mut integers = self.columns.iter().zip(&names).filter(|(column, _)| column.is_integer).peekable();
        if integers.peek().is_some() {
            file.push("Generals").end_line()?;
            for (_, name) in integers {
                file.wrap()?.push(" ").push(name);
            }
            file.end_line()?;
        }
        file.push("End\n");
        file.out.write_all(&file.text)
    }

    fn cautions(&self) -> impl Iterator<Item = &str> {
        let in_rules = self.rows.iter().flat_map(|row| self.terms_of(row)).chain(&self.squares).map(|term| &term.0);
        let mut coefficients = in_rules.chain(self.columns.iter().map(|column| &column.cost));
        let has_extremes = coefficients.any(|each| !each.is_zero() && !USUAL_SIZES.contains(&each.to_f64().abs()));
        let quadratic = "It has quadratic costs and whole numbers. SCIP solves such models, and HiGHS does not.";
        let extreme = "Some coefficients are too large or too small for a solver that works in floats.";
        [(!self.squares.is_empty()).then_some(quadratic), has_extremes.then_some(extreme)].into_iter().flatten()
    }
}

struct File<'a> {
    out: &'a mut dyn Write,
    text: Vec<u8>,
    line_start: usize,
}

impl File<'_> {
    fn push(&mut self, text: &str) -> &mut Self {
        self.text.extend_from_slice(text.as_bytes());
        self
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.text.push(b'\n');
        if self.text.len() > PIECE {
            self.out.write_all(&self.text)?;
            self.text.clear();
        }
        self.line_start = self.text.len();
        Ok(())
    }

    fn wrap(&mut self) -> io::Result<&mut Self> {
        if self.text.len() - self.line_start > LINE_WIDTH {
            self.end_line()?;
        }
        Ok(self)
    }

    fn number(&mut self, number: &Number) -> &mut Self {
        if number.to_i64().is_none() && number.round(EXACT_DECIMALS) != *number {
            return self.push(&format!("{:?}", number.to_f64()));
        }
        number.write(0, EXACT_DECIMALS, &mut self.text);
        self
    }

    fn term(&mut self, coefficient: &Number, name: &str) -> io::Result<&mut Self> {
        self.wrap()?.push(if coefficient.is_negative() { " - " } else { " + " });
        let size = coefficient.abs();
        if size.to_i64() != Some(1) {
            self.number(&size).push(" ");
        }
        Ok(self.push(name))
    }
}
