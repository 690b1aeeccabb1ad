//! A row of places that are closed one by one, and a quick way to the next that is open.

/// Each closed place points to a later one, and a search halves the path that it follows.
#[derive(Default)]
pub(super) struct Skip(Vec<u32>);

impl Skip {
    /// Opens `len` places. The one after them is never closed.
    pub(super) fn reset(&mut self, len: usize) {
        self.0.clear();
        self.0.extend(0..=len as u32);
    }

    /// The first open place from this one on.
    #[inline]
    pub(super) fn next_open(&mut self, mut place: usize) -> usize {
        while self.0[place] as usize != place {
            self.0[place] = self.0[self.0[place] as usize];
            place = self.0[place] as usize;
        }
        place
    }

    #[inline]
    pub(super) fn close(&mut self, place: usize) {
        self.0[place] = place as u32 + 1;
    }
}
