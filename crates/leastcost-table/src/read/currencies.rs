//! Finds the currencies that a table names: in headers, in cells, or in a column of their own.

use super::Reader;
use super::header::{CURRENCY, Header};
use crate::cell::{Currency, Evidence, Unit, currency_in_header};
use crate::diagnostics::Fault;
use crate::diagnostics::words::quoted;
use crate::schema::Dimension;
use crate::store::{Data, Table};

/// Lists them in the table. If money is exchanged, each of its cells gets its own.
pub(super) fn gather(
    table: &mut Table,
    header: &Header,
    evidence: &Evidence,
    reader: &Reader<'_>,
) -> Result<(), Fault> {
    let origin = &table.origin;
    let is_money = |stored: &crate::store::Stored| stored.column.measure.of == Some(Dimension::Money);
    let headed = table.columns.iter().filter(|stored| is_money(stored)).filter_map(|stored| {
        Some((
            currency_in_header(&stored.header)?,
            origin.fault(Some(header.record), Some(&stored.header), quoted(&stored.header)),
        ))
    });
    let written = evidence.currencies.iter().map(|(currency, witness)| {
        (
            *currency,
            origin.fault(Some(witness.spot.record), Some(&header.titles[witness.spot.place]), quoted(&witness.text)),
        )
    });
    let mut found: Vec<_> = headed.chain(written).collect();
    for (_, witness) in &evidence.currencies {
        let title = &header.titles[witness.spot.place];
        if table.columns.iter().any(|stored| stored.header == *title && stored.unit.power < 0) {
            let message = format!(
                "{} is not in cents, as its header is; write it in cents, without a sign",
                quoted(&witness.text)
            );
            return Err(origin.fault(Some(witness.spot.record), Some(title), message));
        }
    }
    let of_rows = of_rows(table)?;
    for (row, currency) in of_rows.iter().enumerate().filter_map(|(row, currency)| Some((row, (*currency)?))) {
        if found.iter().all(|(known, _)| *known != currency) {
            found.push((currency, table.fault(row, &CURRENCY, quoted(&currency.to_string()))));
        }
    }
    table.columns.retain(|stored| stored.column != &CURRENCY);

    if !reader.options.hints.exchange.is_empty() {
        let only = found.iter().try_fold(None, |common, (currency, _)| Currency::common(common, Some(*currency)));
        for stored in table.columns.iter_mut().filter(|stored| is_money(stored)) {
            stored.unit.currency = currency_in_header(&stored.header);
            if let (Data::Slots(slots), None) = (&mut stored.data, stored.unit.currency) {
                slots.add_units(of_rows.iter().map(|&currency| Unit { currency, ..Unit::default() }));
            }
            stored.unit.currency = stored.unit.currency.or(only.unwrap_or_default());
        }
    }
    table.currencies = found;
    Ok(())
}

/// What the column of currencies says of each row. A name that is not known must be the only one.
fn of_rows(table: &Table) -> Result<Vec<Option<Currency>>, Fault> {
    let Some(names) = table.texts(&CURRENCY) else { return Ok(Vec::new()) };
    let first = (0..table.len).map(|row| names.get(row)).find(|name| !name.is_empty()).unwrap_or_default();
    let usual = Currency::named(first);
    let currency = |row: usize| match names.get(row) {
        "" => Ok(None),
        name if name.eq_ignore_ascii_case(first) => Ok(usual),
        name => Currency::named(name).filter(|_| usual.is_some()).map(Some).ok_or_else(|| {
            let message = format!(
                "this is in {}, but other money is in {}; write each currency by its code, such as USD",
                quoted(name),
                quoted(first)
            );
            table.fault(row, &CURRENCY, message)
        }),
    };
    (0..table.len).map(currency).collect()
}
