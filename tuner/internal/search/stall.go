package search

// A progress is the last leader that was a clear step forward, and the runs seen by then.
type progress struct {
	leader entry
	seen   int
}

// noteProgress is told each leader. In a noisy search those change all the time, so
// only one that the model puts a standard error ahead of the last such counts.
func (g *guided) noteProgress(e entry) {
	m, last := g.surrogate.model, g.progress.leader
	if last.point == nil || m.Mean().At(last.point)-m.Mean().At(e.point) > max(m.StdErr(last.point, e.point), negligible) {
		g.progress = progress{e, g.seen}
	}
}

func (g *guided) stalled() int { return g.seen - max(g.progress.seen, g.inherited) }
