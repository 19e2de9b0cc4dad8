//! Objects that are written as they are made, since an answer's tree could take many times its own memory.

use serde::{Serialize, Serializer, ser::SerializeMap};

/// Some keys of an object, with their values.
pub(super) trait Fields {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error>;
}

/// `"key": value` for one field, and `..fields` for several.
macro_rules! fields {
    () => { () };
    (..$others:expr $(, $($rest:tt)*)?) => { ($others, fields!($($($rest)*)?)) };
    ($key:tt: $value:expr $(, $($rest:tt)*)?) => {
        (super::object::Field($key, $value), fields!($($($rest)*)?))
    };
}

macro_rules! object {
    ($($fields:tt)*) => { super::object::Object(fields!($($fields)*)) };
}

pub(super) use {fields, object};

pub(super) struct Field<K, V>(pub(super) K, pub(super) V);

impl<K: Serialize, V: Serialize> Fields for Field<K, V> {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry(&self.0, &self.1)
    }
}

impl Fields for () {
    fn write<M: SerializeMap>(&self, _: &mut M) -> Result<(), M::Error> {
        Ok(())
    }
}

impl<A: Fields, B: Fields> Fields for (A, B) {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        self.0.write(map)?;
        self.1.write(map)
    }
}

impl<F: Fields> Fields for Option<F> {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        self.as_ref().map_or(Ok(()), |fields| fields.write(map))
    }
}

impl<F: Fields> Fields for Vec<F> {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        self.iter().try_for_each(|fields| fields.write(map))
    }
}

pub(super) struct Object<F>(pub(super) F);

impl<F: Fields> Serialize for Object<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.0.write(&mut map)?;
        map.end()
    }
}

pub(super) struct List<I>(pub(super) I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// JSON has no infinity, so that is the text `inf`.
pub(super) struct Number(pub(super) f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_infinite() {
            serializer.collect_str(&self.0)
        } else {
            self.0.serialize(serializer)
        }
    }
}

/// A stem and an ending, such as `saidi` and `_bounds`.
pub(super) struct Key(pub(super) &'static str, pub(super) &'static str);

impl Serialize for Key {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{}{}", self.0, self.1))
    }
}
