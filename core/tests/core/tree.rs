use formwork_core::{
    path::Path,
    tree::{Exposed, LookupError, Tree},
};
use proptest::prelude::*;

const IDS: [&str; 4] = ["a", "a\0", "fourteen bytes", "fourteen bytes and more"];

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_indexes_agree_with_a_plain_list_through_any_renaming(steps in prop::collection::vec((0..6_usize, 0..6_usize), 0..60)) {
        let mut tree = Tree::default();
        let nodes = [(); 6].map(|()| tree.insert(Tree::ROOT, false));
        nodes.iter().rev().for_each(|&node| drop(tree.expose(node, Some(Exposed::new(())))));
        let mut model = [None; 6];
        for (at, id) in steps {
            model[at] = IDS.get(id).copied();
            tree.rename(nodes[at], model[at].map(Into::into));
            for id in IDS {
                let path = Path::root().child(id);
                let expected = match (0..6).filter(|&at| model[at] == Some(id)).collect::<Vec<_>>()[..] {
                    [] => Err(LookupError::NotFound(path.clone())),
                    [at] => Ok(nodes[at]),
                    _ => Err(LookupError::Duplicate(path.clone())),
                };
                prop_assert_eq!(tree.node_at(&path), expected);
            }
            let all: Vec<_> = model.iter().flatten().map(|&id| Path::root().child(id)).collect();
            prop_assert_eq!(tree.all::<()>(Tree::ROOT), all);
        }
    }
}

#[test]
fn a_removed_scope_never_reaches_the_one_that_takes_its_place() {
    let mut tree = Tree::default();
    let old = tree.insert(Tree::ROOT, false);
    tree.remove(old);
    let new = tree.insert(Tree::ROOT, false);
    tree.rename(new, Some("new".into()));
    tree.remove(old);
    assert_eq!((tree.path(old), tree.path(new)), (None, Some(Path::root().child("new"))));
}
