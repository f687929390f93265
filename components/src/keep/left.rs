//! Input that closed tabs have left behind.

use super::{Keeping, lineage};
use crate::{
    browser::{now, storage::DiskError},
    state::Runtime,
};
use formwork_core::{
    path::Path,
    state::{Origin, draft::Draft},
};
use std::sync::Arc;

/// A closed tab's input below one path.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Offer {
    pub draft: String,
    pub scope: Path,
    pub changes: usize,
    /// Times are in milliseconds since 1970.
    pub touched: u64,
    pub expires: u64,
}

impl Keeping {
    /// The offers below a path, newest first. The caller must show them: their expiry starts now.
    ///
    /// This also clears away what has expired, and the drafts that hold nothing.
    pub(super) async fn offers(&self, scope: &Path) -> Result<Vec<Offer>, DiskError> {
        let mut offers = Vec::new();
        for id in self.shelf.abandoned().await? {
            if lineage::read(&self.shelf).iter().any(|ancestor| ancestor.id == id) {
                continue;
            }
            let mut offer = None;
            let mut tell = |draft: &mut Draft| {
                draft.expire(now());
                let changes = draft.input(scope).count();
                offer = None;
                if changes > 0 {
                    offer = Some(Offer {
                        draft: id.clone(),
                        scope: scope.clone(),
                        changes,
                        touched: draft.header.touched,
                        expires: draft.tell(scope, now()),
                    });
                }
            };
            if let (Ok(()), Some(offer)) = (self.revise(&id, &mut tell).await, offer) {
                offers.insert(offers.partition_point(|other: &Offer| other.touched > offer.touched), offer);
            }
        }
        Ok(offers)
    }

    /// Whether any other tab, open or closed, holds input.
    pub(crate) async fn others_hold_input(&self) -> bool {
        let own = lineage::read(&self.shelf);
        for id in
            self.shelf.ids().await.unwrap_or_default().iter().filter(|id| own.iter().all(|it| it.id != **id))
        {
            let mut draft = Draft::default();
            if self.shelf.read(id, &mut draft).await.is_ok() && draft.input(&Path::root()).next().is_some() {
                return true;
            }
        }
        false
    }

    /// The values that hold a text, in the drafts of all tabs, open or closed.
    pub(crate) async fn values_with(&self, text: &str) -> Result<Vec<Arc<str>>, DiskError> {
        let ids = self.shelf.ids().await?;
        let mut found = Vec::new();
        for id in &ids {
            let mut draft = Draft::default();
            self.shelf.read(id, &mut draft).await?;
            found.extend(
                draft.values.into_values().map(|entry| entry.json).filter(|json| json.contains(text)),
            );
        }
        // A tab that loads moves its draft to a new id.
        if self.shelf.ids().await?.iter().any(|id| !ids.contains(id)) {
            return Err(DiskError("a draft moved while it was read".into()));
        }
        Ok(found)
    }

    /// Moves an offer's input into this tab. Where this tab has other input, that stays and so
    /// does the offer's, unless the user `overwrites`.
    pub(super) async fn accept(
        &self,
        offer: &Offer,
        overwrites: bool,
        runtime: &Runtime,
    ) -> Result<(), DiskError> {
        let mut take = |draft: &mut Draft| {
            let is_free = |(path, entry): &(&Path, &_)| {
                overwrites || runtime.store.get().get(path).is_none_or(|own| own == *entry)
            };
            let writes: Vec<_> = draft
                .input(&offer.scope)
                .filter(is_free)
                .map(|(path, entry)| (path.clone(), Some(entry.clone())))
                .collect();
            runtime.write(writes.clone(), Origin::Restore);
            if !self.is_at_risk() {
                for (path, _) in &writes {
                    draft.values.remove(path);
                }
            }
        };
        self.revise(&offer.draft, &mut take).await
    }

    pub(super) async fn decline(&self, offer: &Offer) -> Result<(), DiskError> {
        self.revise(&offer.draft, &mut |draft| draft.discard(&offer.scope)).await
    }

    /// `change` may remove values, and tell of them.
    async fn revise(&self, id: &str, change: &mut dyn FnMut(&mut Draft)) -> Result<(), DiskError> {
        let mut draft = Draft::default();
        let folded = self.shelf.read(id, &mut draft).await?;
        let values = draft.values.len();
        let told = draft.header.told.len();
        change(&mut draft);
        if draft.values.is_empty() {
            self.shelf.replace(None, &[id.into()]).await?;
        } else if draft.values.len() != values {
            self.shelf.replace(Some((id, &draft)), &[]).await?;
        } else if draft.header.told.len() != told {
            // Its tab may have come back since the read, and values written now would be stale.
            draft.header.folded = folded;
            self.shelf.write_header(id, &draft.header).await?;
        }
        Ok(())
    }
}
