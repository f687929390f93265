//! How much memory a JSON text takes once it is parsed, found without parsing it.
//!
//! Its length says little: the eight bytes of `{"a":0},` become some seven hundred.

/// A node of the tree that holds an object's members.
const OBJECT: usize = 640;
/// A value, in a list that has grown by doubling.
const VALUE: usize = 64;
/// An object that is read into a struct.
const STRUCT: usize = 128;

pub(crate) fn weight(json: &[u8]) -> usize {
    weight_below(json, 0)
}

/// For a message whose objects are structs down to a depth, and values only below that.
pub(crate) fn weight_below(json: &[u8], struct_depth: usize) -> usize {
    let mut weight = json.len();
    if json.first() == Some(&b'"') {
        return weight;
    }
    let mut depth = 0_usize;
    let mut in_text = false;
    let mut bytes = json.iter();
    while let Some(byte) = bytes.next() {
        match (byte, in_text) {
            (b'\\', true) => _ = bytes.next(),
            (b'"', _) => in_text = !in_text,
            (b'{', false) => {
                depth += 1;
                weight += if depth <= struct_depth { STRUCT } else { OBJECT };
            }
            (b'[', false) => {
                depth += 1;
                weight += 2 * VALUE;
            }
            (b'}' | b']', false) => depth = depth.saturating_sub(1),
            (b',', false) => weight += VALUE,
            _ => {}
        }
    }
    weight
}

/// Bytes that are used up bit by bit.
pub(crate) struct Budget(usize);

impl Budget {
    pub fn new(bytes: usize) -> Self {
        Self(bytes)
    }

    /// Takes that many if they are left, and says whether they were.
    pub fn take(&mut self, bytes: usize) -> bool {
        let Some(left) = self.0.checked_sub(bytes) else { return false };
        self.0 = left;
        true
    }

    /// Takes that many, or else all that are left.
    pub fn spend(&mut self, bytes: usize) {
        self.0 = self.0.saturating_sub(bytes);
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}
