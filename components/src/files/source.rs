//! A file's bytes, from the user's own file or from the draft's copy, a piece at a time.

use super::disk::{CHUNK_BYTES, FileDisk};
use crate::browser::storage::DiskError;
use formwork_core::form::Attachment;
use js_sys::{Array, Uint8Array};
use std::{cell::RefCell, ops::Range, rc::Rc};
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

pub struct Bytes {
    pub file: Attachment,
    pub disk: Rc<FileDisk>,
    /// Only the page load in which it was chosen has it.
    pub original: RefCell<Option<Blob>>,
}

impl Bytes {
    /// The browser refuses the original once it has changed on the user's disk. The copy is still as it was chosen.
    pub async fn read(&self, range: Range<u64>) -> Result<Uint8Array, DiskError> {
        match self.read_original(range.clone()).await {
            Ok(bytes) => Ok(bytes),
            Err(_) => self.read_copy(range).await,
        }
    }

    async fn read_original(&self, range: Range<u64>) -> Result<Uint8Array, DiskError> {
        let original =
            self.original.borrow().clone().ok_or_else(|| DiskError("there is no original".into()))?;
        let piece = original.slice_with_f64_and_f64(range.start as f64, range.end as f64)?;
        let bytes = Uint8Array::new(&JsFuture::from(piece.array_buffer()).await?);
        if u64::from(bytes.length()) != range.end - range.start {
            return Err(DiskError("the file has changed".into()));
        }
        Ok(bytes)
    }

    async fn read_copy(&self, range: Range<u64>) -> Result<Uint8Array, DiskError> {
        let bytes = Uint8Array::new_with_length((range.end - range.start) as u32);
        for number in range.start / CHUNK_BYTES..range.end.div_ceil(CHUNK_BYTES) {
            let chunk = self.disk.chunk(&self.file.id, number).await?;
            let chunk_start = number * CHUNK_BYTES;
            let from = range.start.max(chunk_start);
            let to = range.end.min(chunk_start + CHUNK_BYTES);
            let piece = chunk.subarray((from - chunk_start) as u32, (to - chunk_start) as u32);
            bytes.set(&piece, (from - range.start) as u32);
        }
        Ok(bytes)
    }

    fn chunks(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        let size = self.file.size;
        (0..size.div_ceil(CHUNK_BYTES))
            .map(move |number| number * CHUNK_BYTES..size.min((number + 1) * CHUNK_BYTES))
    }

    /// All of it, with the type that its attachment states.
    pub async fn blob(&self) -> Result<Blob, DiskError> {
        let original = self.original.borrow().clone();
        let pieces = Array::new();
        if let Some(original) = original {
            pieces.push(&original);
        } else {
            for range in self.chunks() {
                // As a blob, the browser can move it out of memory.
                let piece = Blob::new_with_u8_array_sequence(&Array::of1(&*self.read_copy(range).await?))?;
                pieces.push(&piece);
            }
        }
        let whole = Blob::new_with_blob_sequence(&pieces)?;
        Ok(whole.slice_with_f64_and_f64_and_content_type(0.0, whole.size(), &self.file.media_type)?)
    }

    /// Copies the original to the disk.
    pub async fn copy(&self) -> Result<(), DiskError> {
        for range in self.chunks() {
            let number = range.start / CHUNK_BYTES;
            self.disk.write_chunk(&self.file.id, number, self.read_original(range).await?).await?;
        }
        Ok(())
    }
}
