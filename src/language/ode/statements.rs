//! Cuts an `.ode` file into statements, and reads each once for every member of its array.

use std::ops::ControlFlow;

use super::arrays::{ArrayRange, WrittenOut};
use super::cursor::LineCursor;
use super::file::{OdeFile, refusal};
use crate::base::{Fault, Span};
use crate::language::statement::MAX_STATEMENTS;

/// The lines between `%[1..9]` and `%`, which are read in turn for each value.
struct Block {
    opening: Span,
    range: ArrayRange,
    statements: Vec<Span>,
}

struct FileReader<'a, 'w> {
    text: &'a str,
    written: &'w mut WrittenOut<'a>,
    file: OdeFile,
    open_block: Option<Block>,
}

/// Every span in the result, and that of a fault, is a place in `written`.
pub(super) fn parse_ode<'a>(text: &'a str, written: &mut WrittenOut<'a>) -> Result<OdeFile, Fault> {
    let mut reader = FileReader { text, written, file: OdeFile::default(), open_block: None };
    // A statement goes on over several lines if they end in a backslash.
    let mut statement_start = 0;
    let mut line_end = 0;
    for line in text.split_inclusive('\n') {
        let line_start = line_end;
        line_end += line.len();
        let trimmed = line.trim();
        if trimmed.starts_with("#include") {
            return Err(refusal(Span::new(line_start, line_end), "`#include`"));
        }
        if statement_start == line_start && trimmed.starts_with(['#', '"']) {
            if reader.file.definitions.is_empty() {
                reader.file.comments.push(trimmed[1..].trim().to_owned());
            }
            statement_start = line_end;
            continue;
        }
        let code = line.split('#').next().unwrap_or_default().trim_end();
        if trimmed.ends_with('\\') && code.ends_with('\\') && line_end < text.len() {
            continue;
        }
        let statement = Span::new(statement_start, line_start + code.len());
        statement_start = line_end;
        if reader.take(statement)?.is_break() {
            break;
        }
    }
    match reader.open_block {
        Some(block) => Err(Fault::at(block.opening, "this block is never closed").hint("end it with a line `%`")),
        None => Ok(reader.file),
    }
}

impl FileReader<'_, '_> {
    /// Breaks at `done`, which ends the file.
    fn take(&mut self, statement: Span) -> Result<ControlFlow<()>, Fault> {
        let mut line = LineCursor::new(self.text, statement);
        if line.eat("%") {
            let opens_block = line.rest().starts_with('[');
            self.close_block()?;
            if opens_block {
                let range = ArrayRange::first_in(self.text, statement)?;
                let range = range.ok_or_else(|| Fault::at(statement, "a block begins with a range, as in %[1..9]"))?;
                self.open_block = Some(Block { opening: statement, range, statements: Vec::new() });
            }
        } else if line.rest().is_empty() {
            // A blank line says nothing.
        } else if let Some(block) = &mut self.open_block {
            block.statements.push(statement);
        } else if let Some(range) = ArrayRange::first_in(self.text, statement)? {
            self.read_array(statement, range)?;
        } else {
            return self.read(statement, None);
        }
        Ok(ControlFlow::Continue(()))
    }

    fn read_array(&mut self, statement: Span, range: ArrayRange) -> Result<(), Fault> {
        for j in range.values() {
            let written = self.written.statement(statement, Some((range, j)), &mut self.file.warnings)?;
            let mut line = LineCursor::new(&self.written.text, written);
            if !self.file.read_array_start(line)? {
                self.file.read_statement(&mut line).map(drop)?;
            }
            self.check_size(statement)?;
        }
        Ok(())
    }

    fn close_block(&mut self) -> Result<(), Fault> {
        let Some(Block { range, statements, .. }) = self.open_block.take().filter(|block| !block.statements.is_empty())
        else {
            return Ok(());
        };
        for j in range.values() {
            for statement in &statements {
                self.read(*statement, Some((range, j))).map(drop)?;
            }
        }
        Ok(())
    }

    fn read(&mut self, statement: Span, member: Option<(ArrayRange, i32)>) -> Result<ControlFlow<()>, Fault> {
        let written = self.written.statement(statement, member, &mut self.file.warnings)?;
        let flow = self.file.read_statement(&mut LineCursor::new(&self.written.text, written))?;
        self.check_size(statement)?;
        Ok(flow)
    }

    fn check_size(&self, statement: Span) -> Result<(), Fault> {
        if self.file.statement_count() > MAX_STATEMENTS {
            return Err(Fault::at(statement, format!("a model has at most {MAX_STATEMENTS} statements")));
        }
        Ok(())
    }
}
