package solvers

import (
	"racetune/solvers/internal/ccls"
	"racetune/solvers/internal/satlike"
)

// all lists the built-in families. A new one needs a line here and nothing else outside its folder.
var all = []*Family{
	newFamily(ccls.Family),
	newFamily(satlike.Family),
}
