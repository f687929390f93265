//! Screens from a model: its inputs, its columns, and a whole list with its forms.
//!
//! `formwork_core::model` describes a type. Each file here is one step further from that description.

#[cfg(feature = "grid")]
mod columns;
#[cfg(feature = "grid")]
mod crud;
mod fields;
mod local_records;
mod record_form;
mod records;
mod seen;
mod templates;
mod values;

#[cfg(feature = "grid")]
pub use crud::*;
pub use fields::{FieldEditor, FieldEditorProps, Fields, FieldsProps};
pub use record_form::{RecordForm, RecordFormProps};
pub use records::Records;
pub use templates::{FieldTemplates, FieldTemplatesProps, Templates};
pub use values::{FieldValues, FieldValuesProps};
