//! What Arrow's writers note in a Parquet file, since its own types have no time zones, durations or periods.

use arrow_format::ipc::planus::{self, ReadAsRoot, Vector};
use arrow_format::ipc::{self, FieldRef, KeyValueRef, MessageHeaderRef, MessageRef, TypeRef};
use arrow_schema::{DataType, TimeUnit};
use base64::prelude::{BASE64_STANDARD, Engine};

pub(super) const KEY: &str = "ARROW:schema";
/// A message starts with this mark and its length, except in Arrow's first format.
const CONTINUATION: [u8; 4] = [0xff; 4];
/// More lists than this are not followed to their items, since damaged notes may go round in a circle.
const MOST_LEVELS: usize = 64;

type Pairs = Vec<(String, String)>;

#[derive(Default)]
pub(super) struct Notes {
    pub(super) fields: Vec<Note>,
    pub(super) metadata: Pairs,
}

pub(super) struct Note {
    pub(super) name: String,
    /// The type of its values, or of its lists' items, if the file's own type may hide it.
    pub(super) kind: Option<DataType>,
    pub(super) metadata: Pairs,
}

pub(super) fn decode(encoded: &str) -> Result<Notes, Box<dyn std::error::Error>> {
    let bytes = BASE64_STANDARD.decode(encoded)?;
    let message = bytes.strip_prefix(&CONTINUATION).and_then(|rest| rest.get(4..)).unwrap_or(&bytes);
    let Some(MessageHeaderRef::Schema(schema)) = MessageRef::read_as_root(message)?.header()? else {
        return Err("its Arrow schema is missing".into());
    };
    let fields = schema.fields()?.into_iter().flatten().map(|field| note(field?));
    Ok(Notes { fields: fields.collect::<Result<_, _>>()?, metadata: pairs(schema.custom_metadata()?)? })
}

fn note(field: FieldRef<'_>) -> planus::Result<Note> {
    let mut item = field;
    for _ in 0..MOST_LEVELS {
        let Some(first) = item.children()?.and_then(|children| children.get(0)) else { break };
        item = first?;
    }
    let kind = match item.type_()? {
        Some(TypeRef::Timestamp(kind)) => {
            Some(DataType::Timestamp(unit(kind.unit()?), kind.timezone()?.map(Into::into)))
        }
        Some(TypeRef::Duration(kind)) => Some(DataType::Duration(unit(kind.unit()?))),
        Some(TypeRef::Time(kind)) if kind.bit_width()? == 32 => Some(DataType::Time32(unit(kind.unit()?))),
        Some(TypeRef::Date(kind)) if kind.unit()? == ipc::DateUnit::Millisecond => Some(DataType::Date64),
        Some(TypeRef::Int(kind)) if kind.bit_width()? > 64 => Some(DataType::FixedSizeBinary(kind.bit_width()? / 8)),
        _ => None,
    };
    Ok(Note { name: field.name()?.unwrap_or_default().into(), kind, metadata: pairs(field.custom_metadata()?)? })
}

fn pairs(entries: Option<Vector<'_, planus::Result<KeyValueRef<'_>>>>) -> planus::Result<Pairs> {
    let mut pairs = Vec::new();
    for entry in entries.into_iter().flatten() {
        let entry = entry?;
        pairs.push((entry.key()?.unwrap_or_default().into(), entry.value()?.unwrap_or_default().into()));
    }
    Ok(pairs)
}

fn unit(unit: ipc::TimeUnit) -> TimeUnit {
    match unit {
        ipc::TimeUnit::Second => TimeUnit::Second,
        ipc::TimeUnit::Millisecond => TimeUnit::Millisecond,
        ipc::TimeUnit::Microsecond => TimeUnit::Microsecond,
        ipc::TimeUnit::Nanosecond => TimeUnit::Nanosecond,
    }
}
