package composed

import (
	"racetune/solvers/internal/nuwls"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/weighting"
	"racetune/space"
)

func isDynamic(config space.Config) bool {
	return config.Active("weights") && config.Text("weights") != "none"
}

// newWeights returns nil if the weights never change.
func newWeights(s *search.State, config space.Config, capped *search.Capped) weighting.Scheme {
	hardStep := int64(config.Int("h_inc"))
	switch name := config.Text("weights"); name {
	case "swcc":
		return weighting.NewSWcc(s, config.Int("gamma"), config.Float("rho"))
	case "satlike":
		rule := weighting.SATLikeRule{HardStep: hardStep, SoftCap: int64(config.Int("zeta")), Smoothing: config.Float("sp")}
		return weighting.NewSATLike(s, rule, capped)
	case "nuwls", "spb":
		return nuwls.NewWeighting(s, name, config, capped)
	case "unified":
		return weighting.NewUnified(s, hardStep)
	}
	return nil
}
