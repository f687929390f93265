//! Selects rows by their checkboxes. The selection is by key, so it outlasts any query.

use super::{
    outcome::{Notice, Outcome},
    range::Cells,
    scene::Scene,
};
use crate::list::Selection;

pub(super) fn check_rows(cells: Cells, scene: &Scene) -> Result<Vec<Outcome>, Notice> {
    let Some(mut checked) = (scene.checked)() else { return Ok(Vec::new()) };
    let records = scene.records(cells, 1)?;
    let were_all_checked = records.iter().all(|record| checked.contains(&record.key));
    for record in records {
        checked.set(record.key, !were_all_checked);
    }
    Ok(vec![Outcome::Check(checked)])
}

/// Selects all rows that match or, if any row is selected, none.
///
/// Only a server can tell which of its rows match, so there "all" means those. Rows that are at
/// hand are listed under a filter, so that an app never takes a row that was filtered out.
pub(super) fn check_all(scene: &Scene) -> Result<Vec<Outcome>, Notice> {
    let Some(checked) = (scene.checked)() else { return Ok(Vec::new()) };
    let checked = if checked != Selection::none() || scene.is_empty() {
        Selection::none()
    } else if scene.rows.is_remote() || !scene.layout.query(scene.columns).is_filtered() {
        Selection::all()
    } else {
        let ungrouped = scene.rows.ungrouped();
        let scene = Scene { rows: ungrouped.as_deref().unwrap_or(scene.rows), ..*scene };
        scene.records(scene.bounds(), 1)?.into_iter().map(|record| record.key).collect()
    };
    Ok(vec![Outcome::Check(checked)])
}
