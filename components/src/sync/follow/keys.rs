//! Session keys that follow the account.

use crate::{session::SessionStorage, sync::Collections};
use formwork_core::sync::protocol::{ABOUT, Edit, private_id};

/// Each key is a field of one record in a private collection. The last one written wins.
pub(in crate::sync) struct AccountKeys(pub Collections);

impl AccountKeys {
    fn place(&self, key: &str) -> Option<(String, String)> {
        Some((private_id("fw:session", &self.0.connection().ok()?.account), format!("key {key}")))
    }
}

impl SessionStorage for AccountKeys {
    fn load(&self, key: &str) -> Option<String> {
        let (id, field) = self.place(key)?;
        self.0.read(|replica| Some(replica.value(&id, ABOUT, &field)?.as_str()?.to_owned()))
    }

    fn store(&self, key: &str, text: Option<&str>) -> Result<(), String> {
        let (id, field) = self.place(key).ok_or("the account has gone")?;
        let edit = Edit::overwriting(ABOUT, &field, text.into());
        drop(self.0.save(&id, |_| Ok(vec![edit])));
        Ok(())
    }
}
