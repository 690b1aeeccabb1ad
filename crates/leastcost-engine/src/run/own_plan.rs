//! Reads the user's plan, and matches its rows to those of the input by name.

use std::borrow::Cow;
use std::cell::{LazyCell, OnceCell};
use std::sync::Arc;

use foldhash::HashMap;
use leastcost::Number;
use leastcost_table::cell::Slot;
use leastcost_table::diagnostics::words::{agree, count, list, nearest, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, Message, PLAN, Remarks, Setting};
use leastcost_table::format::Input;
use leastcost_table::read::{Options, Schema};
use leastcost_table::schema::Column;
use leastcost_table::store::{Data, Table};
use leastcost_table::{cell, read};

use crate::inputs::{Inputs, folded};
use crate::planner::{Decisions, Disagreement, Pricing, Question, members};
use crate::run::Request;
use crate::value::Value;

pub(super) struct OwnPlan {
    pub(super) groups: Vec<Entries>,
}

/// What the plan says about one group.
pub(super) struct Entries {
    pub(super) decisions: Decisions,
    /// For each job, site, period or source, the number of its row in the plan's file.
    pub(super) rows: Vec<Option<usize>>,
}

impl OwnPlan {
    pub(super) fn read(
        input: &Input,
        schema: &Schema,
        inputs: &Arc<Inputs>,
        questions: &[Arc<dyn Question>],
        request: &Request,
        remarks: &mut Remarks,
    ) -> Result<Self, Error> {
        let members = members(questions);
        let mut own = Remarks::default();
        let table = read::table(input, schema, request.options(), &mut own);
        remarks.warnings.append(&mut own.warnings);
        remarks.doubts.append(&mut own.doubts);
        let matcher = Matcher { table: &table?, inputs, members: &members, request };
        let plan = matcher.plan(schema)?;
        remarks.doubts.extend(matcher.disagreement(&plan));
        remarks.doubts.extend(matcher.other_lists(&plan, input, schema));
        remarks.notes.extend(matcher.notes(&plan, input).into_iter().map(Message::from));
        Ok(plan)
    }
}

struct Matcher<'a> {
    table: &'a Table,
    inputs: &'a Arc<Inputs>,
    /// The rows of each group.
    members: &'a [&'a dyn Pricing],
    request: &'a Request,
}

impl Matcher<'_> {
    fn plan(&self, schema: &Schema) -> Result<OwnPlan, Error> {
        self.check_columns(schema)?;
        let by_group = self.rows_by_group()?;
        let entries = self.request.threads().map(self.members.len(), |group| self.entries(group, &by_group[group]));
        Error::gather(entries).map(|groups| OwnPlan { groups })
    }

    /// How the plan was read, in sentences.
    fn notes(&self, plan: &OwnPlan, input: &Input) -> Vec<String> {
        let (table, planner) = (self.table, self.request.planner);
        let sheet = table.origin.sheet.as_ref().filter(|_| input.sheet.is_none());
        let mut notes = Vec::from_iter(sheet.map(|sheet| format!("Your plan is the sheet {}.", quoted(sheet))));
        let taken: Vec<_> = planner.decisions.iter().filter_map(|column| table.stored(column)).collect();
        if let Some(first) = taken.first().filter(|first| first.header != planner.decisions[0].name) {
            let names = table.stored(planner.row_name).filter(|names| !names.is_own_name);
            let took = names
                .into_iter()
                .chain([*first])
                .map(|stored| format!("{} for {}", quoted(&stored.header), stored.column.name));
            notes.push(format!("In your plan, took {}.", list(took)));
        }
        let unlisted = plan.groups.iter().flat_map(|entries| &entries.rows).filter(|row| row.is_none()).count();
        if unlisted > 0 {
            let zero = if taken.iter().any(|stored| stored.column.holds_numbers()) { "0" } else { "no" };
            let counted = count(unlisted, planner.row_name.name);
            notes.push(format!(
                "Your plan leaves out {counted}, which {} as {zero}.",
                agree(unlisted, "counts", "count")
            ));
        }
        notes
    }

    /// The question about the first row whose cells cannot all hold.
    fn disagreement(&self, plan: &OwnPlan) -> Option<Fault> {
        self.members.iter().zip(&plan.groups).find_map(|(member, entries)| {
            let Disagreement { index, message, ways_out } = member.disagreement(&entries.decisions)?;
            let answer = |&(column, meaning): &(&Column, &str)| {
                Some(Answer { meaning: meaning.into(), ..Answer::ignoring(&self.table.stored(column)?.header) })
            };
            let fault = Fault { row: entries.rows[index], ..self.table.origin.warning(message) };
            Some(fault.asking(ways_out.iter().filter_map(answer)).in_table(PLAN))
        })
    }

    /// The question about the other sheets of a workbook that hold a plan too, if any holds another.
    fn other_lists(&self, plan: &OwnPlan, input: &Input, schema: &Schema) -> Option<Fault> {
        let decided = |plan: &OwnPlan| {
            Vec::from_iter(
                self.members.iter().zip(&plan.groups).map(|(member, own)| member.decide(&own.decisions).ok()),
            )
        };
        let differs = |name: &&String| {
            let sheet = input.clone().with_sheet(Some((*name).clone()));
            let options = Options { previews: None, ..self.request.options() };
            let Ok(table) = read::table(&sheet, schema, options, &mut Remarks::default()) else { return false };
            let other = Matcher { table: &table, ..*self };
            other.has_decisions() && other.plan(schema).is_ok_and(|other| decided(&other) != decided(plan))
        };
        let others: Vec<_> = self.table.other_sheets.iter().map(|other| &other.name).filter(differs).collect();
        let all = || others.iter().copied().chain(&self.table.origin.sheet);
        let answer = |sheet: &String| {
            Answer::new(
                format!("check {}", quoted(sheet)),
                Setting::Sheet { table: PLAN, file: input.name.clone(), sheet: sheet.clone() },
            )
        };
        let message =
            format!("the sheets {} hold different plans; which was edited?", list(all().map(|name| quoted(name))));
        let fault = Fault { sheet: None, ..self.table.origin.warning(message) };
        (!others.is_empty()).then(|| fault.asking(all().map(answer)))
    }

    fn has_decisions(&self) -> bool {
        let mut decisions = self.request.planner.decisions.iter();
        decisions.any(|column| self.table.places.iter().any(|(name, _)| *name == column.name))
    }

    fn check_columns(&self, schema: &Schema) -> Result<(), Fault> {
        let (table, planner) = (self.table, self.request.planner);
        let is_named = self.inputs.table().stored(planner.row_name).is_some()
            || table.len != self.members.iter().map(|member| member.count()).sum::<usize>();
        match () {
            _ if table.len == 0 => Ok(()),
            _ if !self.has_decisions() => Err(schema.lacking(planner.decisions[0], &[table])),
            _ if self.members.len() > 1 && table.stored(planner.group).is_none() => {
                Err(schema.lacking(planner.group, &[table]))
            }
            _ if table.stored(planner.row_name).is_none() && (is_named || self.members.len() > 1) => {
                Err(schema.lacking(planner.row_name, &[table]))
            }
            _ => Ok(()),
        }
    }

    fn name(&self, column: &Column, row: usize) -> Option<&str> {
        self.table.texts(column).map(|names| names.get(row))
    }

    /// Whether a row that matches nothing is a sum of the others.
    fn is_total(&self, row: usize) -> bool {
        let names = || {
            [self.request.planner.group, self.request.planner.row_name]
                .into_iter()
                .filter_map(|column| self.name(column, row))
        };
        names().any(read::is_total) || (row + 1 == self.table.len && names().all(str::is_empty))
    }

    fn rows_by_group(&self) -> Result<Vec<Vec<usize>>, Error> {
        let (column, mut rows) = (self.request.planner.group, vec![Vec::new(); self.members.len()]);
        let names = || (0..self.members.len()).filter_map(|group| self.inputs.group_name(group));
        let groups: HashMap<_, _> = names().zip(0..).collect();
        let loose = LazyCell::new(|| names().map(folded).zip(0..).collect::<HashMap<_, _>>());
        Error::gather((0..self.table.len).map(|row| {
            let name = self.name(column, row).filter(|_| !groups.is_empty());
            match name.map_or(Some(&0), |name| groups.get(name).or_else(|| loose.get(&folded(name)))) {
                Some(&group) => rows[group].push(row),
                None if self.is_total(row) => {}
                None => return Err(self.unknown(row, column, name.unwrap_or_default(), names())),
            }
            Ok(())
        }))?;
        Ok(rows)
    }

    fn unknown<'n>(&self, row: usize, column: &Column, name: &str, known: impl Iterator<Item = &'n str>) -> Fault {
        let meant =
            nearest(name, known.map(|known| (known, known))).map(|meant| format!("did you mean {}?", quoted(meant)));
        let fix = meant.unwrap_or_else(|| "name it as the input does, or delete the row".into());
        self.table.fault(row, column, format!("the input has no {} {}; {fix}", column.name, quoted(name)))
    }

    /// What the names on some rows mean if they and the input's are all dates, as after a spreadsheet has saved them.
    fn by_date(&self, member: &dyn Pricing, rows: &[usize], names: &[Cow<'_, str>]) -> HashMap<&str, usize> {
        let dates = |labels: &[&str]| Some(cell::dates(labels, self.request.hints.conventions().ok()?).ok()??.dates);
        let listed = rows.iter().filter(|&&row| !self.is_total(row));
        let typed: Vec<_> = listed.filter_map(|&row| self.name(self.request.planner.row_name, row)).collect();
        let known: HashMap<_, _> =
            dates(&names.iter().map(|name| &**name).collect::<Vec<_>>()).into_iter().flatten().zip(0..).collect();
        typed
            .iter()
            .zip(dates(&typed).unwrap_or_default())
            .filter_map(|(&name, date)| Some((name, known.get(&date).copied().or_else(|| member.holding(date))?)))
            .collect()
    }

    /// The index within its group of the row that has this number.
    fn numbered(&self, group: usize, number: usize) -> Option<usize> {
        let rows = self.inputs.group(group);
        if self.request.planner.repeats_with == Some(self.request.planner.row_name) {
            return number.checked_sub(1);
        }
        (0..rows.len()).find(|&row| rows.ordinal(row) == number)
    }

    fn entries(&self, group: usize, rows: &[usize]) -> Result<Entries, Error> {
        let (member, planner, table) = (&self.members[group], self.request.planner, self.table);
        let names: Vec<_> = (0..member.count()).map(|index| member.name(index)).collect();
        let names: Vec<Cow<'_, str>> = names.iter().map(Value::text).collect();
        let indices: HashMap<&str, usize> = names.iter().map(|name| &**name).zip(0..).collect();
        let loose = LazyCell::new(|| {
            let rows = self.inputs.group(group);
            let labels =
                planner.row_name.label.or(planner.row_name.stand_in).and_then(|label| rows.table().texts(label));
            let labelled = (0..rows.len())
                .filter_map(|row| Some((folded(labels?.get(rows.first_row() + row)), *indices.get(&*rows.name(row))?)));
            labelled.chain(names.iter().map(|name| folded(name)).zip(0..)).collect::<HashMap<_, _>>()
        });
        let index_of = |name: &str| indices.get(name).or_else(|| loose.get(&folded(name))).copied();
        let columns = planner.decisions.iter().chain(planner.consequences);
        let columns: Vec<_> =
            columns.map(|column| (table.stored(column), table.blank.contains(column) && column.holds_text())).collect();
        let mut decisions = vec![vec![None::<Number>; names.len()]; columns.len()];
        let is_inferred = self.inputs.table().stored(planner.row_name).is_none_or(|stored| !stored.is_own_name);
        let mut firsts = vec![0; names.len()];
        let (mut listed, respelt) = (vec![None; names.len()], OnceCell::new());
        Error::gather(rows.iter().map(|&row| {
            let name = self.name(planner.row_name, row);
            let by_date = |name: &str| respelt.get_or_init(|| self.by_date(*member, rows, &names)).get(name).copied();
            // A plan that was made before a header was taken for the rows' names has their numbers.
            let by_number = |name: &str| {
                name.parse()
                    .ok()
                    .filter(|_| is_inferred)
                    .and_then(|number| self.numbered(group, number))
                    .filter(|&index| index < names.len())
            };
            let find = |name: &str| index_of(name).or_else(|| by_date(name)).or_else(|| by_number(name));
            let index = match name.map_or(Some(row), find) {
                Some(index) => index,
                None if self.is_total(row) => return Ok(()),
                None => {
                    return Err(self.unknown(
                        row,
                        planner.row_name,
                        name.unwrap_or_default(),
                        names.iter().map(|name| &**name),
                    ));
                }
            };
            let named = |text: &str| {
                let of_row = || (!text.is_empty()).then(|| index_of(text).map_or(-1, |index| index as i64));
                member.choice(index, text).or_else(of_row).map_or(Slot::EMPTY, |number| Slot::decimal(number, 0))
            };
            let cells = columns.iter().map(|&(stored, is_blank_text)| match stored.map(|stored| &stored.data) {
                Some(Data::Slots(slots)) => slots.get(row),
                Some(Data::Texts(texts)) => named(texts.get(row)),
                None if is_blank_text => named(""),
                None => Slot::EMPTY,
            });
            let is_filled = cells.clone().take(planner.decisions.len()).any(Slot::has_value);
            // Of a site and a candidate with one name, the later row is the candidate's.
            let is_namesake = |&other: &usize| listed[other].is_none() && names[other] == names[index];
            if let Some(twin) =
                listed[index].filter(|_| indices.len() < names.len()).and_then(|_| (0..index).find(is_namesake))
            {
                listed.swap(twin, index);
                decisions.iter_mut().for_each(|decided| decided.swap(twin, index));
            }
            match listed[index] {
                Some(_) if !is_filled => return Ok(()),
                // Different days within one period add up.
                Some(_) if self.name(planner.row_name, firsts[index]) != name => {}
                Some(before) if decisions[..planner.decisions.len()].iter().any(|decided| decided[index].is_some()) => {
                    let message = format!(
                        "{} is on row {before} too; keep one row for each {}",
                        quoted(&names[index]),
                        planner.row_name.name
                    );
                    return Err(table.fault(row, planner.row_name, message));
                }
                _ => (listed[index], firsts[index]) = (Some(table.origin.row_number(row)), row),
            }
            decisions.iter_mut().zip(cells).for_each(|(decided, cell)| {
                decided[index] = decided[index].take().into_iter().chain(cell.number()).reduce(|sum, more| sum + more)
            });
            Ok(())
        }))?;
        Ok(Entries { decisions: Decisions(decisions), rows: listed })
    }
}
