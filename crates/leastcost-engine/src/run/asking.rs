//! Makes one message of all that is open, whose likeliest answers go together.
//!
//! Where the tables are small, each answer is tried before it is offered, and what the likeliest lead to is asked too.

use leastcost::internal::SharedSort;
use leastcost_table::diagnostics::{Answer, Error, Fault, Remarks, Setting, Term};
use leastcost_table::schema::title::likeness;

use crate::planners::PLANNERS;
use crate::run::Request;

/// The most answers that a question keeps.
const MOST_ANSWERS: usize = 5;
/// The most times that the tables are read again, and the most bytes in all.
const MOST_TRIALS: usize = 96;
const TRIAL_BYTES: usize = 6 << 20;
/// How often the questions that answers lead to are added.
const MOST_ROUNDS: usize = 3;

/// Reads a request and poses its problems, and gives all that is then open or wrong.
pub(super) type Attempt = fn(&Request) -> Vec<Fault>;

/// What stopped an attempt. Beside questions, only faults in cells are kept, since any other may follow from a guess.
pub(super) fn gather(remarks: &mut Remarks, error: Option<Error>, request: &Request) -> Error {
    let error = error.unwrap_or_default();
    if remarks.doubts.is_empty() && error.faults().iter().all(|fault| fault.doubt.is_none()) {
        return error;
    }
    let (mut doubts, faults): (Vec<_>, Vec<_>) =
        remarks.doubts.drain(..).chain(error.faults().iter().cloned()).partition(|fault| fault.doubt.is_some());
    // Of two questions about one missing column, the planner's comes later and knows more.
    let mut seen = Vec::new();
    doubts.reverse();
    doubts.retain(|fault| {
        let lacks = fault
            .doubt
            .as_ref()
            .and_then(|doubt| doubt.lacks)
            .map(|name| (name, fault.file.clone(), fault.sheet.clone()));
        let point = lacks.ok_or_else(|| fault.answers().to_vec());
        let is_new = !seen.contains(&point);
        seen.push(point);
        is_new
    });
    doubts.reverse();
    share_out(&mut doubts);
    let is_shared = |header: &str| {
        let mut tables = remarks.titles.iter().filter(|(_, title)| likeness(header, title).is_some()).map(|own| own.0);
        request.check.is_some() || tables.next().is_some_and(|first| tables.any(|table| table != first))
    };
    for setting in doubts.iter_mut().flat_map(Fault::settings_mut) {
        if let Setting::Column { table, header, .. } | Setting::Ignore { table, header } = setting {
            table.take_if(|_| !is_shared(header));
        }
    }
    to_error(doubts.into_iter().chain(faults.into_iter().filter(|fault| fault.row.is_some() && fault.column.is_some())))
}

fn to_error(faults: impl Iterator<Item = Fault>) -> Error {
    let mut error = Error::default();
    faults.for_each(|fault| error.add(fault));
    error
}

/// Whether a column takes any number of headers.
fn is_list(name: &str) -> bool {
    PLANNERS.iter().flat_map(|planner| planner.columns).any(|column| column.is_list && column.name == name)
}

fn answers_of(fault: &mut Fault) -> &mut [Answer] {
    fault.doubt.as_mut().map_or(&mut [], |doubt| &mut doubt.answers)
}

/// Whether two answers cannot both be given: they take one header for two things, or give one column twice.
fn clash(one: &Answer, other: &Answer) -> bool {
    let may_be_one = |one: &Option<&str>, other: &Option<&str>| one.zip(*other).is_none_or(|(one, other)| one == other);
    let clash = |pair: (&Setting, &Setting)| match pair {
        _ if pair.0 == pair.1 => false,
        (
            Setting::Column { table, column, header },
            Setting::Column { table: its_table, column: its_column, header: its_header },
        ) => may_be_one(table, its_table) && (column == its_column && !is_list(column) || header == its_header),
        (Setting::Column { table, header, .. }, Setting::Ignore { table: its_table, header: its_header }) => {
            may_be_one(table, its_table) && header == its_header
        }
        (Setting::Column { column, .. }, Setting::Blank { name, .. } | Setting::Value(name, _)) => column == name,
        (Setting::Sheet { table, .. }, Setting::Sheet { table: its_table, .. }) => table == its_table,
        _ => false,
    };
    one.settings.iter().any(|own| other.settings.iter().any(|its| clash((own, its)) || clash((its, own))))
}

/// Whether two answers take the same header for the same column, as that of a key is in each of its tables.
fn agree(one: &Answer, other: &Answer) -> bool {
    match (&one.settings[..], &other.settings[..]) {
        (
            [Setting::Column { column, header, .. }],
            [Setting::Column { column: its_column, header: its_header, .. }],
        ) => (column, header) == (its_column, its_header),
        _ => false,
    }
}

/// Puts first the answers that go together. A header that a missing column takes needs no question of its own.
fn share_out(doubts: &mut Vec<Fault>) {
    let lacks = |fault: &Fault| fault.doubt.as_ref().is_some_and(|doubt| doubt.lacks.is_some());
    let mut order: Vec<_> = (0..doubts.len()).collect();
    order.order_by_key(|&at| !lacks(&doubts[at]));
    let (mut chosen, mut settled) = (Vec::<Answer>::new(), vec![false; doubts.len()]);
    for at in order {
        let is_taken = |answer: &Answer| {
            matches!(answer.settings[..], [Setting::Ignore { .. }]) && chosen.iter().any(|other| clash(answer, other))
        };
        if doubts[at].is_unread() && doubts[at].answers().iter().any(is_taken) {
            settled[at] = true;
            continue;
        }
        let answers = answers_of(&mut doubts[at]);
        let is_free = |answer: &Answer| chosen.iter().all(|other| !clash(answer, other));
        let is_key = |answer: &Answer| is_free(answer) && chosen.iter().any(|other| agree(answer, other));
        let free = answers.iter().position(is_key).or_else(|| answers.iter().position(is_free)).unwrap_or(0);
        answers[..=free].rotate_right(1);
        chosen.push(answers[0].clone());
        if let [Setting::Column { header, .. }] = &chosen[chosen.len() - 1].settings[..] {
            doubts[at].column.get_or_insert_with(|| header.clone());
        }
    }
    let mut settled = settled.into_iter();
    doubts.retain(|_| settled.next() == Some(false));
}

/// The same questions without the answers that lead to a fault or back to them, and with those that come next.
pub(super) fn vet(error: Error, request: &Request, attempt: Attempt) -> Error {
    let (mut doubts, mut faults): (Vec<_>, Vec<_>) =
        error.faults().iter().cloned().partition(|fault| fault.doubt.is_some());
    if doubts.is_empty() {
        return error;
    }
    let left = request
        .size()
        .filter(|_| request.batch.is_none())
        .map_or(0, |bytes| MOST_TRIALS.min(TRIAL_BYTES / bytes.max(1)));
    let mut trials = Trials { request, attempt, left };
    if let Some(mut next) = trials.with(&doubts, None) {
        if has_faults(&next) {
            next = trials.find_way(&mut doubts, next);
        }
        trials.prune(&mut doubts, has_faults(&next));
        for _ in 0..MOST_ROUNDS {
            let is_new = |fault: &&Fault| {
                fault.doubt.is_some()
                    && doubts.iter().all(|known| {
                        !is_same(known, fault)
                            && (known.is_unread() || !clash(&known.answers()[0], &fault.answers()[0]))
                    })
            };
            let more: Vec<_> = next.iter().filter(is_new).cloned().collect();
            if more.is_empty() {
                break;
            }
            more.into_iter().for_each(|fault| add(&mut doubts, fault));
            share_out(&mut doubts);
            next = trials.with(&doubts, None).unwrap_or_default();
        }
        trials.drop_moot(&mut doubts);
        // A fault that only a guess led to is shown once.
        let most = faults.len().max(1);
        faults = next.into_iter().filter(|fault| fault.doubt.is_none()).take(most).collect();
    }
    // The faults of a sheet that is only a guess may be none of the user's.
    if doubts.iter().any(|fault| is_basic(fault) && matches!(fault.answers()[0].settings[0], Setting::Sheet { .. })) {
        faults.clear();
    }
    doubts.iter_mut().flat_map(|fault| &mut fault.doubt).for_each(|doubt| {
        // Leaving a column out is always offered.
        let mut count = 0;
        doubt.answers.retain(|answer| {
            count += 1;
            count <= MOST_ANSWERS || !matches!(answer.settings[0], Setting::Column { .. })
        });
    });
    to_error(doubts.into_iter().chain(faults))
}

/// Adds a question, unless its answer is one of a known question, which then has that first.
fn add(doubts: &mut Vec<Fault>, new: Fault) {
    for known in doubts.iter_mut().filter(|known| known.column == new.column) {
        if let Some(at) = known.answers().iter().position(|answer| answer.settings == new.answers()[0].settings) {
            return answers_of(known)[..=at].rotate_right(1);
        }
    }
    doubts.push(new);
}

/// Whether the other questions follow from its first answer, as they do from the choice of a sheet.
fn is_basic(fault: &Fault) -> bool {
    let settings = &fault.answers()[0].settings[..];
    !fault.is_unread() && matches!(settings, [Setting::Sheet { .. } | Setting::Value("header" | "layout", _)])
}

fn has_faults(faults: &[Fault]) -> bool {
    faults.iter().any(|fault| fault.doubt.is_none())
}

fn is_same(one: &Fault, other: &Fault) -> bool {
    one.file == other.file && one.message == other.message && (one.column == other.column || !one.is_unread())
}

struct Trials<'a> {
    request: &'a Request,
    attempt: Attempt,
    left: usize,
}

impl Trials<'_> {
    /// What is open or wrong after the likeliest answers, or after another answer to one question. `None` without time.
    fn with(&mut self, doubts: &[Fault], other: Option<(usize, &Answer)>) -> Option<Vec<Fault>> {
        self.left = self.left.checked_sub(1).filter(|_| !self.request.progress.is_interrupted())?;
        let (mut request, mut has_blank) = (self.request.quiet(), false);
        for (at, doubt) in doubts.iter().enumerate() {
            let answer = match other {
                Some((own, answer)) if own == at => Some(answer),
                _ => doubt.answers().iter().find(|answer| other.is_none_or(|(_, other)| !clash(answer, other))),
            };
            for setting in answer.into_iter().flat_map(|answer| &answer.settings) {
                has_blank |= matches!(setting, Setting::Blank { .. });
                request.apply(setting);
            }
        }
        let mut faults = (self.attempt)(&request);
        // The value that stood in for the user's own may not suit the table.
        faults.retain(|fault| !has_blank || fault.doubt.is_some() || fault.column.is_some());
        // Nor is it the user's slip if one answer renames a header that another sets aside.
        faults
            .retain(|fault| fault.file.is_some() || fault.message.terms().all(|term| *term != Term::Setting("ignore")));
        Some(faults)
    }

    /// Puts first the one answer that clears the faults of the likeliest, if there is any. Returns what is left.
    fn find_way(&mut self, doubts: &mut [Fault], faults: Vec<Fault>) -> Vec<Fault> {
        // Links are evident from their cells, so a fault in them is the table's.
        let takes_links = |fault: &Fault| {
            fault.is_unread()
                && matches!(&fault.answers()[0].settings[0], Setting::Column { column, .. } if is_list(column))
        };
        let mut order: Vec<_> =
            (0..doubts.len()).filter(|&at| !is_basic(&doubts[at]) && !takes_links(&doubts[at])).collect();
        order.order_by_key(|&at| doubts[at].is_unread());
        for at in order {
            for (index, answer) in doubts[at].answers().to_vec().iter().enumerate().skip(1) {
                // Any meaning could hide a fault behind a further question.
                if doubts[at].is_unread() && !matches!(answer.settings[..], [Setting::Ignore { .. }]) {
                    continue;
                }
                if let Some(next) = self.with(doubts, Some((at, answer))).filter(|next| !has_faults(next)) {
                    for doubt in doubts.iter_mut() {
                        let answers = answers_of(doubt);
                        let free =
                            answers.iter().position(|other| other == answer || !clash(other, answer)).unwrap_or(0);
                        answers[..=free].rotate_right(1);
                    }
                    let answers = answers_of(&mut doubts[at]);
                    let own = answers.iter().position(|other| other == answer).unwrap_or(index);
                    answers[..=own].rotate_right(1);
                    return next;
                }
            }
        }
        faults
    }

    /// Drops each question that arose only because a column was not yet read as the other answers have it.
    fn drop_moot(&mut self, doubts: &mut Vec<Fault>) {
        let lays_out = |fault: &Fault| matches!(fault.answers()[0].settings[..], [Setting::Value("layout", _)]);
        let read: Vec<_> = doubts.iter().filter(|fault| !fault.is_unread()).cloned().collect();
        if let Some(next) = read.iter().any(lays_out).then(|| self.with(&read, None)).flatten() {
            doubts.retain(|fault| !fault.is_unread() || next.iter().any(|left| left.column == fault.column));
        }
        for at in (0..doubts.len()).rev() {
            let lacks = doubts[at].doubt.as_ref().is_some_and(|doubt| doubt.lacks.is_some());
            if doubts.len() == 1 || lacks || doubts[at].is_unread() || is_basic(&doubts[at]) {
                continue;
            }
            let others = [&doubts[..at], &doubts[at + 1..]].concat();
            if self.with(&others, None).is_some_and(|next| next.is_empty()) {
                *doubts = others;
            }
        }
    }

    /// Drops the answers that lead nowhere. If even the likeliest lead to a fault, that cannot be told.
    fn prune(&mut self, doubts: &mut [Fault], is_stuck: bool) {
        for at in 0..doubts.len() {
            if is_basic(&doubts[at]) || is_stuck {
                continue;
            }
            let mut kept = vec![doubts[at].answers()[0].clone()];
            for answer in &doubts[at].answers()[1..] {
                let is_needless = kept.len() >= MOST_ANSWERS && matches!(answer.settings[0], Setting::Column { .. });
                let leads_on =
                    |next: Vec<Fault>| !has_faults(&next) && next.iter().all(|fault| !is_same(fault, &doubts[at]));
                if !is_needless && self.with(doubts, Some((at, answer))).is_none_or(leads_on) {
                    kept.push(answer.clone());
                }
            }
            doubts[at].doubt.as_mut().expect("it is a question").answers = kept;
        }
    }
}
