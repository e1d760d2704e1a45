//! The values in a scenario file, whose type is told by how they are written.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::{self, SerializeMap, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::ShapeKind;

/// The keys that a shape of the kind `data` has for its samples, beside its parts.
pub(super) const SAMPLE_KEYS: [&str; 4] = ["name", "repeat", "times", "values"];

/// A number, a formula in quotes, a shape's parts in brackets, or a list of samples.
#[derive(Clone, Debug)]
pub(super) enum StoredValue {
    Number(f64),
    /// Is written with no decimal point, and is read back as a `Number`.
    Count(usize),
    Text(String),
    Parts(Entries),
    List(Vec<f64>),
}

/// Names with their values, in the file's order. None may stand twice.
#[derive(Clone, Debug, Default)]
pub(super) struct Entries(pub Vec<(String, StoredValue)>);

impl Entries {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, name: &str, value: StoredValue) {
        self.0.push((name.to_owned(), value));
    }

    pub fn get(&self, name: &str) -> Option<&StoredValue> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }
}

impl Serialize for Entries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        for (name, value) in &self.0 {
            map.serialize_entry(name, value)?;
        }
        map.end()
    }
}

impl Serialize for StoredValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(value) => serializer.serialize_f64(*value),
            Self::Count(count) => count.serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Parts(parts) => serialize_shape(parts, serializer),
            Self::List(values) => values.serialize(serializer),
        }
    }
}

/// A shape is written as a struct, as only that has keys without quotes.
fn serialize_shape<S: Serializer>(parts: &Entries, serializer: S) -> Result<S::Ok, S::Error> {
    // serde wants the keys of a struct to be static.
    let keys = ShapeKind::part_names().chain(["shape", "formula"]).chain(SAMPLE_KEYS);
    let mut fields = serializer.serialize_struct("Shape", parts.0.len())?;
    for (name, value) in &parts.0 {
        let key = keys.clone().find(|key| key == name).ok_or_else(|| ser::Error::custom("unknown part"))?;
        fields.serialize_field(key, value)?;
    }
    fields.end()
}

struct StoredValueVisitor;

impl<'de> Visitor<'de> for StoredValueVisitor {
    type Value = StoredValue;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a formula in quotes, or a shape in brackets")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<StoredValue, E> {
        if value.is_finite() { Ok(StoredValue::Number(value)) } else { Err(E::custom("this is not a finite number")) }
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<StoredValue, E> {
        Ok(StoredValue::Number(value as f64))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<StoredValue, E> {
        Ok(StoredValue::Number(value as f64))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<StoredValue, E> {
        Ok(StoredValue::Text(text.to_owned()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<StoredValue, E> {
        Err(E::custom("expected a number, or a formula in quotes"))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut list: A) -> Result<StoredValue, A::Error> {
        let mut values = Vec::new();
        while let Some(value) = list.next_element()? {
            values.push(value);
        }
        Ok(StoredValue::List(values))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<StoredValue, A::Error> {
        let mut entries = Vec::new();
        let mut seen = HashSet::new();
        while let Some(name) = map.next_key::<StoredValue>()? {
            let StoredValue::Text(name) = name else {
                return Err(de::Error::custom("expected a name"));
            };
            if !seen.insert(name.clone()) {
                return Err(de::Error::custom(format!("`{name}` is given twice")));
            }
            entries.push((name, map.next_value()?));
        }
        Ok(StoredValue::Parts(Entries(entries)))
    }
}

impl<'de> Deserialize<'de> for StoredValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(StoredValueVisitor)
    }
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match StoredValue::deserialize(deserializer)? {
            StoredValue::Parts(entries) => Ok(entries),
            _ => Err(de::Error::custom("expected names and values, as in {\"x\": 1}")),
        }
    }
}
