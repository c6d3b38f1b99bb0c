package solvers

import (
	"racetune/solvers/internal/amls"
	"racetune/solvers/internal/angs"
	"racetune/solvers/internal/ccls"
	"racetune/solvers/internal/composed"
	"racetune/solvers/internal/g2wsat"
	"racetune/solvers/internal/irots"
	"racetune/solvers/internal/novelty"
	"racetune/solvers/internal/nuwls"
	"racetune/solvers/internal/probsat"
	"racetune/solvers/internal/satlike"
	"racetune/solvers/internal/swcc"
	"racetune/solvers/internal/vnswalksat"
	"racetune/solvers/internal/walksat"
)

// all lists the built-in families. A new one needs a line here and nothing else outside its folder.
var all = []*Family{
	newFamily(ccls.Family),
	newFamily(swcc.Family),
	newFamily(angs.Family),
	newFamily(satlike.Family),
	newFamily(amls.Family),
	newFamily(vnswalksat.Family),
	newFamily(walksat.Family),
	newFamily(irots.Family),
	newFamily(novelty.Family),
	newFamily(g2wsat.Family),
	newFamily(probsat.Family),
	newFamily(nuwls.Family),
	newFamily(composed.Family),
}
