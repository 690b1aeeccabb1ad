//! `poj2970` and `lazyprog`: the least pay that gets every contract done by its deadline.

use std::iter;
use std::sync::Mutex;

use leastcost::deadlines::{self, Job, Problem};
use leastcost::internal::SharedSort;
use leastcost::internal::{Contract, ContractSolver, team};
use leastcost::{Limits, Number};

use super::huge_vec::HugeVec;
use super::reader::Reader;
use super::word::Field;
use super::{Error, team};

const ROW: [Field; 3] = [Field::whole("speedup"), Field::whole("duration"), Field::whole("deadline")];

/// Solving a case takes about three times as long as reading it.
const USEFUL_THREADS: usize = 4;
/// Contracts that are solved before more threads are worth starting.
const ALONE: usize = 5_000;

pub(super) fn one_case(reader: &mut Reader) -> Result<String, Error> {
    let mut case = Case::default();
    case.read(reader)?;
    case.answer()
}

pub(super) fn many_cases(reader: &mut Reader, threads: Option<usize>) -> Result<String, Error> {
    let left = reader.count("number of cases")?;
    let queue = Mutex::new(Queue { reader, left, started: 0 });
    let answers = Mutex::new(Vec::new());
    let work = |case: &mut Case, enough: usize| {
        let mut contracts = 0;
        while contracts < enough {
            let Some((index, read)) = team::take_turn(&queue).read_next(case) else { return false };
            contracts += case.packed.len() + case.others.len();
            let answer = read.and_then(|()| case.answer());
            team::take_turn(&answers).push((index, answer));
        }
        true
    };
    let mut case = Case::default();
    if work(&mut case, ALONE) {
        let finish = |mut case: Case| _ = work(&mut case, usize::MAX);
        team(team::size(threads, USEFUL_THREADS), || finish(case), || finish(Case::default()));
    }
    let mut answers = team::result(answers);
    answers.order_by_key(|&(index, _)| index);
    answers.into_iter().map(|(_, answer)| answer).collect()
}

/// The cases that no thread has read yet.
struct Queue<'a, 'b> {
    reader: &'a mut Reader<'b>,
    left: u64,
    started: u64,
}

impl Queue<'_, '_> {
    /// Reads a case and gives its index. None is read after a fault.
    fn read_next(&mut self, case: &mut Case) -> Option<(u64, Result<(), Error>)> {
        self.left = self.left.checked_sub(1)?;
        self.started += 1;
        Some((self.started - 1, case.read(self.reader).inspect_err(|_| self.left = 0)))
    }
}

/// One case at a time, in buffers that serve the next as well.
#[derive(Default)]
struct Case {
    packed: HugeVec<Contract>,
    /// The contracts that cannot be packed. If there are any, the general planner takes the whole case.
    others: Vec<Job>,
    /// Where the first contract with a speedup of 0 ends. Only such a one can make the deadlines impossible.
    first_rigid_line: Option<u64>,
    solver: ContractSolver,
}

impl Case {
    fn read(&mut self, reader: &mut Reader) -> Result<(), Error> {
        self.packed.clear();
        self.first_rigid_line = None;
        let mut left = reader.count("number of contracts")?;
        while left > 0 {
            let rows = reader.peek_rows(left)?;
            let fitting = rows.iter().take_while(|&&row| Contract::fits(row)).count();
            self.packed.extend(rows[..fitting].iter().map(|&row| Contract::new(row)));
            reader.take_rows(fitting);
            if fitting == 0 {
                self.read_row(reader)?;
            }
            left -= fitting.max(1) as u64;
        }
        Ok(())
    }

    fn read_row(&mut self, reader: &mut Reader) -> Result<(), Error> {
        let row = reader.row(ROW)?;
        if row[0].is_zero() {
            self.first_rigid_line.get_or_insert_with(|| reader.line());
        }
        match row.each_ref().map(|number| number.to_i64().map_or(u64::MAX, i64::unsigned_abs)) {
            small if Contract::fits(small) => self.packed.extend(iter::once(Contract::new(small))),
            _ => self.others.push(job(row)),
        }
        Ok(())
    }

    fn answer(&mut self) -> Result<String, Error> {
        let pay = if self.others.is_empty() { self.packed_pay() } else { self.planned_pay()? };
        Ok(format!("{pay:.2}\n"))
    }

    /// The solver's scratch space goes behind the contracts, to share their pages.
    fn packed_pay(&mut self) -> Number {
        let count = self.packed.len();
        self.packed.extend((0..count).map(|_| Contract::default()));
        let (contracts, scratch) = self.packed.as_mut_slice().split_at_mut(count);
        self.solver.least_pay(contracts, scratch)
    }

    fn planned_pay(&mut self) -> Result<Number, Error> {
        let mut jobs = std::mem::take(&mut self.others);
        jobs.extend(self.packed.as_mut_slice().iter().map(|contract| job(contract.parts().map(Number::from))));
        let problem = Problem::builder(jobs).build().expect("no number is negative");
        let pay = deadlines::solve(&problem, &Limits::default()).plan().map(|plan| plan.total_cost().clone());
        pay.ok_or_else(|| {
            let line = self.first_rigid_line.expect("other contracts can be cut to nothing");
            Error::at(line, "no pay meets every deadline, since contracts with a speedup of 0 cannot be shortened")
        })
    }
}

fn job([speedup, duration, deadline]: [Number; 3]) -> Job {
    Job::new(duration).speedup(speedup).deadline(deadline)
}
