//! `zjoi2007`: the cheapest depots for goods that move only downhill. The rows are never all in memory.

use std::sync::Mutex;

use leastcost::Number;
use leastcost::internal::{RowStream, team};

use super::reader::Reader;
use super::word::Field;
use super::{Error, team};

const POSITION: Field = Field::whole("position");
const QUANTITY: Field = Field::whole("quantity");
const BUILD_COST: Field = Field::whole("build cost");

/// One reads while the other sweeps.
const USEFUL_THREADS: usize = 2;
const ROWS_IN_A_TURN: usize = 4096;
/// Turns that are taken before a second thread is worth starting.
const ALONE: usize = 2;

pub(super) fn least_cost(reader: &mut Reader, threads: Option<usize>) -> Result<String, Error> {
    let left = reader.count("number of sites")?;
    let road = Mutex::new(Road { reader, left, position: Number::ZERO, fault: None });
    let sweep = Mutex::new(RowStream::default());
    let work = |stretch: &mut Stretch, turns: usize| {
        (0..turns).all(|_| {
            let mut road = team::take_turn(&road);
            let has_more = road.read(stretch);
            // Holding on to the input until the sweep is free keeps the stretches in order.
            let mut sweep = team::take_turn(&sweep);
            drop(road);
            sweep.extend(&stretch.rows);
            stretch.large_row.iter().for_each(|row| sweep.push(row));
            has_more
        })
    };
    let mut stretch = Stretch::default();
    if work(&mut stretch, ALONE) {
        let finish = |mut stretch: Stretch| _ = work(&mut stretch, usize::MAX);
        team(team::size(threads, USEFUL_THREADS), || finish(stretch), || finish(Stretch::default()));
    }
    team::result(road).fault.map_or_else(|| Ok(format!("{}\n", team::result(sweep).least_cost())), Err)
}

/// Consecutive rows. One with a number beyond 63 bits ends them.
#[derive(Default)]
struct Stretch {
    rows: Vec<[u64; 3]>,
    large_row: Option<[Number; 3]>,
}

/// The rows that no thread has read yet.
struct Road<'a, 'b> {
    reader: &'a mut Reader<'b>,
    left: u64,
    /// That of the last row read.
    position: Number,
    fault: Option<Error>,
}

impl Road<'_, '_> {
    /// Replaces `stretch` with the next one, and tells whether more follow.
    fn read(&mut self, stretch: &mut Stretch) -> bool {
        stretch.rows.clear();
        stretch.large_row = None;
        while self.left > 0 && stretch.rows.len() < ROWS_IN_A_TURN && stretch.large_row.is_none() {
            match self.read_rows(stretch) {
                Ok(count) => self.left -= count as u64,
                Err(fault) => (self.left, self.fault) = (0, Some(fault)),
            }
        }
        self.left > 0
    }

    /// Adds at least one row, and returns how many.
    fn read_rows(&mut self, stretch: &mut Stretch) -> Result<usize, Error> {
        let rows = self.reader.peek_rows(self.left)?;
        let mut reached = self.position.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        let count = rows.iter().take_while(|row| std::mem::replace(&mut reached, row[0]) <= row[0]).count();
        let Some(last) = rows[..count].last() else { return self.read_row(stretch).map(|()| 1) };
        self.position = last[0].into();
        stretch.rows.extend_from_slice(&rows[..count]);
        self.reader.take_rows(count);
        Ok(count)
    }

    fn read_row(&mut self, stretch: &mut Stretch) -> Result<(), Error> {
        let position = self.reader.number(POSITION)?;
        if position < self.position {
            let message = format!("the position falls from {} to {position}; put the rows in order", self.position);
            return Err(Error::at(self.reader.line(), message));
        }
        self.position = position.clone();
        let row = [position, self.reader.number(QUANTITY)?, self.reader.number(BUILD_COST)?];
        match row.each_ref().map(Number::to_i64) {
            [Some(position), Some(quantity), Some(cost)] => {
                stretch.rows.push([position, quantity, cost].map(i64::unsigned_abs));
            }
            _ => stretch.large_row = Some(row),
        }
        Ok(())
    }
}
