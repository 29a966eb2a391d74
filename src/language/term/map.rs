//! The persistent map and vector. `im` is archived, so this is the one place that names it: its fork `imbl`
//! could take over here.

use rustc_hash::FxBuildHasher;

/// A map whose clones cost O(1) and never see later changes. Its iteration order means nothing.
/// Do not use its `union`, which lets the larger map win.
pub type PersistentMap<K, V> = im::HashMap<K, V, FxBuildHasher>;

/// A vector whose clones cost O(1) and never see later changes. Use it only as a stack: its `append`
/// and `split_off` have faults that will not be mended.
pub type PersistentVector<T> = im::Vector<T>;
