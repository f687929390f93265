//! Maps between the browser's scroll position and the list's own offset, which may be far larger.

/// The longest spacer. Browsers cap an element's size, Firefox lowest at 17.9 million px, and
/// above 2^23 a 32-bit float cannot hold half a pixel.
pub const MAX_SPACER: f64 = 8_000_000.0;

/// This near an end the two agree, so that small steps reach the end of both together.
const END_ZONE: f64 = 20_000.0;

/// Carries a position on a track of length `from` to one of length `to`: one to one near and
/// beyond the ends, and in proportion between them.
pub(super) fn carry(position: f64, from: f64, to: f64) -> f64 {
    let zone = END_ZONE.min(from.min(to) / 4.0);
    if position <= zone || from == to {
        position
    } else if position >= from - zone {
        to - (from - position)
    } else {
        (zone + (position - zone) * ((to - 2.0 * zone) / (from - 2.0 * zone))).round()
    }
}

/// A scroll event does not tell its cause. A step above this is taken for a drag of the
/// scrollbar, one pixel of which moves about `spacer / view`.
pub(super) fn largest_small_step(spacer: f64, view: f64) -> f64 {
    (spacer / view.max(1.0) / 4.0).max(2.0 * view).max(3_200.0)
}
