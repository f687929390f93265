//! The zip archive that holds a workbook's parts.

use super::{
    book::damaged,
    xml::{Node, Xml},
};
use crate::table::{MAX_UNPACKED_BYTES, ReadError};
use rustc_hash::FxHashMap;
use std::io::{BufReader, Cursor, Read};
use zip::ZipArchive;

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// Each part's place, by its `key`.
    parts: FxHashMap<String, usize>,
}

/// What one part says of another.
pub(super) struct Link {
    /// Such as `worksheet`.
    pub kind: String,
    pub path: String,
}

/// Excel takes a path in any case, and with either slash.
fn key(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED_BYTES.into()) {
            return Err(ReadError::UnpacksTooLarge);
        }
        // An archive may lie about its sizes, so it is also unpacked into nothing and counted.
        let mut room = MAX_UNPACKED_BYTES;
        let mut parts = FxHashMap::default();
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(damaged)?;
            parts.insert(key(&String::from_utf8_lossy(part.name_raw())), index);
            let size = std::io::copy(&mut part.take(room + 1), &mut std::io::sink()).map_err(damaged)?;
            room = room.checked_sub(size).ok_or(ReadError::UnpacksTooLarge)?;
        }
        Ok(Self { archive, parts })
    }

    pub fn has(&self, path: &str) -> bool {
        self.parts.contains_key(&key(path))
    }

    fn index(&self, path: &str) -> Result<usize, ReadError> {
        self.parts.get(&key(path)).copied().ok_or_else(|| damaged(format!("it lacks {path}")))
    }

    pub fn size(&mut self, path: &str) -> Result<u64, ReadError> {
        Ok(self.archive.by_index(self.index(path)?).map_err(damaged)?.size())
    }

    pub fn bytes(&mut self, path: &str) -> Result<Vec<u8>, ReadError> {
        let mut bytes = Vec::new();
        self.archive
            .by_index(self.index(path)?)
            .map_err(damaged)?
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        Ok(bytes)
    }

    pub fn xml(&mut self, path: &str) -> Result<Xml<'_>, ReadError> {
        let part = self.archive.by_index(self.index(path)?).map_err(damaged)?;
        Ok(Xml::new(BufReader::with_capacity(1 << 16, part)))
    }

    /// A part's links by their ids. The empty path stands for the package.
    pub fn links(&mut self, path: &str) -> Result<FxHashMap<String, Link>, ReadError> {
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let mut xml = self.xml(&format!("{folder}/_rels/{name}.rels"))?;
        let mut links = FxHashMap::default();
        while let Some(node) = xml.next()? {
            let Node::Open(tag) = node else { continue };
            let target = tag.string("Target");
            let kind = tag.string("Type").rsplit('/').next().unwrap_or_default().to_owned();
            links.insert(tag.string("Id"), Link { kind, path: resolved(folder, &target) });
        }
        Ok(links)
    }
}

fn resolved(folder: &str, target: &str) -> String {
    let start = if target.starts_with('/') { "" } else { folder };
    let mut path = Vec::new();
    for step in start.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            name => path.push(name),
        }
    }
    path.join("/")
}
