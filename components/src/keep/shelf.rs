//! Where an app's drafts lie: journal pages in `localStorage`, and the rest in IndexedDB.

use crate::browser::{
    presence,
    storage::{Disk, DiskError, Step, WebStorage},
};
use formwork_core::state::draft::{self, Draft, Header, JournalPage, Unreadable};
use wasm_bindgen::JsValue;

impl From<Unreadable> for DiskError {
    fn from(error: Unreadable) -> Self {
        Self(error.to_string())
    }
}

pub(super) struct Shelf {
    /// Starts every key and lock name of this app.
    pub prefix: String,
    pub disk: Disk,
}

pub(crate) fn drafts_name(app: &str) -> String {
    format!("formwork/{app}/drafts")
}

fn header_key(id: &str) -> String {
    format!("header/{id}")
}

fn values_key(id: &str) -> String {
    format!("value/{id}")
}

impl Shelf {
    pub fn new(app: &str) -> Self {
        Self { prefix: format!("formwork/{app}/"), disk: Disk::new(&drafts_name(app)) }
    }

    pub fn lock_name(&self, id: &str) -> String {
        format!("{}draft/{id}", self.prefix)
    }

    fn journal_key(&self, id: &str) -> String {
        format!("{}journal/{id}/", self.prefix)
    }

    fn page_key(&self, id: &str, number: u64) -> String {
        format!("{}{number}", self.journal_key(id))
    }

    pub fn journal(&self, id: &str, page: &JournalPage) -> Result<(), String> {
        WebStorage::Local.set(&self.page_key(id, page.number), &draft::encode(page))
    }

    pub fn drop_page(&self, id: &str, number: u64) {
        WebStorage::Local.remove(&self.page_key(id, number));
    }

    /// Reads a draft in place of `draft`. If the database has no header for it, its journal goes on top of that.
    /// Gives the last page that the database holds.
    ///
    /// The journal is read first: a page that is folded meanwhile is then in the database.
    pub async fn read(&self, id: &str, draft: &mut Draft) -> Result<u64, DiskError> {
        let pages = self.pages(id)?;
        let [header, values] = self.disk.scan([&header_key(id), &values_key(id)]).await?;
        let text = |value: &JsValue| value.as_string().unwrap_or_default();
        match header.first() {
            Some((_, header)) => {
                *draft =
                    Draft::read(&text(header), values.into_iter().map(|(path, value)| (path, text(&value))))?;
            }
            None => draft.header.folded = 0,
        }
        let folded = draft.header.folded;
        draft.replay(pages)?;
        Ok(folded)
    }

    /// A draft's journal pages.
    pub fn pages(&self, id: &str) -> Result<Vec<JournalPage>, Unreadable> {
        let keys = WebStorage::Local.keys(&self.journal_key(id));
        keys.iter()
            .filter_map(|key| WebStorage::Local.get(key))
            .map(|text| JournalPage::decode(&text))
            .collect()
    }

    /// Writes a draft whole, and removes others in the same transaction.
    pub async fn replace(&self, whole: Option<(&str, &Draft)>, removed: &[String]) -> Result<(), DiskError> {
        let cleared: Vec<&str> = removed.iter().map(String::as_str).chain(whole.map(|(id, _)| id)).collect();
        let clear = |id: &&str| [Step::Remove(header_key(id)), Step::RemovePrefix(values_key(id))];
        let mut steps: Vec<Step> = cleared.iter().flat_map(clear).collect();
        if let Some((id, draft)) = whole {
            steps.push(Step::Put(header_key(id), draft::encode(&draft.header).into()));
            let put = |(path, entry): (&formwork_core::path::Path, _)| {
                Some(Step::Put(values_key(id) + path.as_str(), draft::encode_value(entry)?.into()))
            };
            steps.extend(draft.values.iter().filter_map(put));
        }
        self.disk.write(steps).await?;
        for id in removed {
            self.drop_pages(id, u64::MAX);
        }
        if let Some((id, draft)) = whole {
            self.drop_pages(id, draft.header.folded);
        }
        Ok(())
    }

    pub async fn write_header(&self, id: &str, header: &Header) -> Result<(), DiskError> {
        self.disk.write(vec![Step::Put(header_key(id), draft::encode(header).into())]).await
    }

    /// Moves journal pages into the database.
    pub async fn fold(&self, id: &str, pages: &[JournalPage]) -> Result<(), DiskError> {
        let Some(last) = pages.last() else { return Ok(()) };
        let header = Header { folded: last.number, touched: last.time, ..Header::default() };
        let values = pages.iter().flat_map(JournalPage::writes).map(|(path, text)| match text {
            Some(text) => Step::Put(values_key(id) + path.as_str(), text.into()),
            None => Step::Remove(values_key(id) + path.as_str()),
        });
        let steps = values.chain([Step::Put(header_key(id), draft::encode(&header).into())]).collect();
        self.disk.write(steps).await?;
        self.drop_pages(id, last.number);
        Ok(())
    }

    fn drop_pages(&self, id: &str, through: u64) {
        let prefix = self.journal_key(id);
        for key in WebStorage::Local.keys(&prefix) {
            if key[prefix.len()..].parse().is_ok_and(|number: u64| number <= through) {
                WebStorage::Local.remove(&key);
            }
        }
    }

    pub async fn ids(&self) -> Result<Vec<String>, DiskError> {
        let journals = format!("{}journal/", self.prefix);
        // The journals come first, as in `read`.
        let keys = WebStorage::Local.keys(&journals);
        let [headers] = self.disk.scan([&header_key("")]).await?;
        let mut ids: Vec<String> = headers.into_iter().map(|(id, _)| id).collect();
        for (id, _) in keys.iter().filter_map(|key| key[journals.len()..].split_once('/')) {
            if ids.iter().all(|known| known != id) {
                ids.push(id.into());
            }
        }
        Ok(ids)
    }

    /// The drafts that no live tab writes.
    pub async fn abandoned(&self) -> Result<Vec<String>, DiskError> {
        let mut ids = self.ids().await?;
        if !ids.is_empty() {
            let live = presence::claimed().await;
            ids.retain(|id| !live.contains(&self.lock_name(id)));
        }
        Ok(ids)
    }
}
