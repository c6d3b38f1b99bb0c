package solvers

import (
	"racetune/solvers/internal/angs"
	"racetune/solvers/internal/ccls"
	"racetune/solvers/internal/nuwls"
	"racetune/solvers/internal/satlike"
	"racetune/solvers/internal/swcc"
)

// all lists the built-in families. A new one needs a line here and nothing else outside its folder.
var all = []*Family{
	newFamily(ccls.Family),
	newFamily(swcc.Family),
	newFamily(angs.Family),
	newFamily(satlike.Family),
	newFamily(nuwls.Family),
}
