//! The layout of a scenario file. `docs/scenarios.md` describes it for users.

use std::fmt;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::{SerializeMap, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::ShapeKind;

/// The version that is written. Every earlier one must stay readable.
pub(in crate::scenario) const VERSION: u32 = 1;

pub(in crate::scenario) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

/// What can be read from a file of any version.
#[derive(Deserialize)]
#[serde(rename = "Scenario")]
pub(in crate::scenario) struct Header {
    pub format: Option<u32>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Scenario", default, deny_unknown_fields)]
pub(in crate::scenario) struct File {
    pub format: u32,
    /// A preset's place in the list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rank: Option<u32>,
    pub title: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub notes: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    pub parameters: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub start: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub history: Entries,
    pub until: Option<Written>,
    pub tolerance: Option<Written>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<Variant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lesson_start: Option<Variant>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pins: Vec<Variant>,
    pub view: View,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equations: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub draft: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Data>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::scenario) struct Data {
    pub name: String,
    pub time: String,
    pub origin: f64,
    pub unit: Option<f64>,
    pub factor: Option<f64>,
    pub columns: Vec<Column>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::scenario) struct Column {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub dates: bool,
    pub values: Vec<Option<f64>>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::scenario) struct View {
    pub log: bool,
    pub phase: Option<(String, String)>,
    pub proved: Option<bool>,
    pub third: Option<String>,
    pub delayed: Option<String>,
    pub turn: Option<(f64, f64)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focus: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub across: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub up: Option<String>,
    pub compare: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub starts: Vec<Entries>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub presented_plots: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub presented_sliders: Option<Vec<String>>,
}

/// A lesson's step or a pinned run, as what differs from the scenario's own values.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::scenario) struct Variant {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub words: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub notes: String,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub parameters: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub start: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub history: Entries,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<Written>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<Written>,
}

/// A number, a formula in quotes, or a shape's parts in brackets.
#[derive(Clone, Debug)]
pub(in crate::scenario) enum Written {
    Number(f64),
    Text(String),
    Parts(Entries),
    List(Vec<f64>),
}

/// Names with their values, in the file's order. None may stand twice.
#[derive(Clone, Debug, Default)]
pub(in crate::scenario) struct Entries(pub Vec<(String, Written)>);

impl Entries {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Written> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }
}

impl Serialize for Entries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        self.0.iter().try_for_each(|(name, value)| map.serialize_entry(name, value))?;
        map.end()
    }
}

impl Serialize for Written {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = match self {
            Self::Number(value) => return serializer.serialize_f64(*value),
            Self::Text(text) => return serializer.serialize_str(text),
            Self::List(values) => return values.serialize(serializer),
            Self::Parts(parts) => parts,
        };
        // Only a struct has keys without quotes, and serde wants those to be static.
        let keys = ShapeKind::part_names().chain(["shape", "formula", "name", "repeat", "times", "values"]);
        let mut fields = serializer.serialize_struct("Shape", parts.0.len())?;
        for (name, value) in &parts.0 {
            let key = keys.clone().find(|key| key == name).ok_or_else(|| serde::ser::Error::custom("unknown part"))?;
            fields.serialize_field(key, value)?;
        }
        fields.end()
    }
}

struct WrittenVisitor;

impl<'de> Visitor<'de> for WrittenVisitor {
    type Value = Written;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a formula in quotes, or a shape in brackets")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Written, E> {
        if value.is_finite() { Ok(Written::Number(value)) } else { Err(E::custom("this is not a finite number")) }
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Written, E> {
        Ok(Written::Number(value as f64))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Written, E> {
        Ok(Written::Number(value as f64))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Written, E> {
        Ok(Written::Text(text.to_owned()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Written, E> {
        Err(E::custom("expected a number, or a formula in quotes"))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut list: A) -> Result<Written, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose()).collect::<Result<_, _>>().map(Written::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Written, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), std::collections::HashSet::new());
        while let Some(name) = map.next_key::<Written>()? {
            let Written::Text(name) = name else {
                return Err(de::Error::custom("expected a name"));
            };
            if !seen.insert(name.clone()) {
                return Err(de::Error::custom(format!("`{name}` is given twice")));
            }
            entries.push((name, map.next_value()?));
        }
        Ok(Written::Parts(Entries(entries)))
    }
}

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WrittenVisitor)
    }
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Written::deserialize(deserializer)? {
            Written::Parts(entries) => Ok(entries),
            _ => Err(de::Error::custom("expected names and values, as in {\"x\": 1}")),
        }
    }
}
