package engine

// runScaling1 is Algorithm 4: second-order steps, each found by MWUbasic. The
// paper runs NK iterations; this runs until ε.
func (r *Run) runScaling1() {
	for r.next() { // line 2
		m := r.buildModel(4)               // lines 3 and 4
		delta := r.mwuBasic(m, r.params.k) // line 5
		if !r.live() {
			return
		}
		r.diameter += 1 / (50 * r.params.k) // line 6
		e, moved := r.move(delta, 6)
		if !moved {
			r.end(Stalled)
			return
		}
		r.finish(e, true)
	}
}
