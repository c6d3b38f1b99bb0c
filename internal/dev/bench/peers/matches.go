package peers

import (
	"racetune/instances"
	"racetune/solvers"
	"racetune/space"
)

// Match sets a family beside a released program.
type Match struct {
	Family    string
	Peer      Peer
	Instances []string
	// Settings are where the program's own differ from the family's published ones.
	Settings func(instances.Features) []space.Setting
}

// Configure returns the family, set as the program is for a formula with these features.
func (m Match) Configure(features instances.Features) (*solvers.Family, space.Config, error) {
	family, err := solvers.Find(m.Family)
	if err != nil {
		return nil, space.Config{}, err
	}
	config := family.Published(features)
	if m.Settings != nil {
		for _, setting := range m.Settings(features) {
			if config, err = config.With(setting.Name, setting.Value); err != nil {
				break
			}
		}
	}
	return family, config, err
}

// Instances that several benchmarks name.
const (
	Frb40     = "frb/frb40-19-1.wcnf"
	Cyc10     = "setcover/scpcyc10_maxsat.cnf"
	T7pm3     = "spinglass/t7pm3-9999.spn.cnf"
	IBM10     = "bmc/bmc-ibm-10.cnf"
	Galileo   = "bmc/bmc-galileo-8.cnf"
	S3v110    = "wmax3sat/s3v110c1000-10.wcnf"
	UUF250    = "uuf250/uuf250-01.cnf"
	Colouring = "gcp/g250.29.cnf"
	Brock800  = "maxclique/brock800_1.clq.wcnf"
	Synthesis = "wpms-application/af-synthesis_stb_50_40_6.wcnf"
)

var (
	cclsSet = []string{"w2sat-4000-r2", "w2sat-4000-r8", "w3sat-4000-r6", "w3sat-4000-r8",
		Frb40, "frb59-26", Cyc10, T7pm3, IBM10, S3v110, "vns-random/s3v80c900-2.cnf"}
	satSet = []string{UUF250, "lran/f2000.cnf", "5sat-500", "3sat-50000",
		"blocksworld/bw_large.d.cnf", "frb-sat/frb45-21-1.cnf"}
	maxsatSet = []string{"vns-random/s2v120c1600-8.cnf", S3v110, T7pm3, Frb40, Cyc10, "w3sat-4000-r6"}
	// PartialSet has hard clauses.
	PartialSet = []string{"wpmax2sat/file_rwpms_wcnf_L2_V150_C4000_H150_0.wcnf", Brock800,
		"planning/satellite02ac.wcsp.wcnf", "pms-application/normalized-f2000.wcnf", Synthesis}
	mixedSet = append([]string{S3v110, Cyc10}, PartialSet...)
)

// Matches lists the families that have a released program.
var Matches = []Match{
	{Family: "ccls", Peer: Baseline, Instances: cclsSet},
	{Family: "swcc", Peer: Plain("swcc", false), Instances: satSet},
	{Family: "satlike", Peer: Plain("satlike3", true), Instances: mixedSet, Settings: satlike3Settings},
	{Family: "nuwls", Peer: NuWLS, Instances: mixedSet},
	{Family: "nuwls", Peer: Plain("spb-maxsat", true), Instances: PartialSet, Settings: spbSettings},
	{Family: "walksat", Peer: UBCSAT("walksat"), Instances: satSet},
	{Family: "probsat", Peer: ProbSAT, Instances: satSet},
	{Family: "novelty", Peer: UBCSAT("adaptnovelty+"), Instances: satSet},
	{Family: "g2wsat", Peer: UBCSAT("adaptg2wsat", "-prom", "1", "-base", "1"), Instances: satSet},
	{Family: "irots", Peer: UBCSAT("irots"), Instances: maxsatSet},
}

func settings(pairs ...string) []space.Setting {
	var list []space.Setting
	for i := 0; i < len(pairs); i += 2 {
		list = append(list, space.Setting{Name: pairs[i], Value: pairs[i+1]})
	}
	return list
}

func satlike3Settings(f instances.Features) []space.Setting {
	own := settings("init", "propagation", "rd", "0.01", "restarts", "true", "hard_first", "true")
	switch weighted := f.MaxWeight > 1; {
	case weighted && f.Variables > 2000:
		return append(own, settings("rw", "0.1", "sp", "1e-7")...)
	case weighted:
		return append(own, settings("rw", "0.1")...)
	case f.Variables < 1100:
		return append(own, settings("h_inc", "1")...)
	}
	return append(own, settings("rw", "0.091")...)
}

func spbSettings(f instances.Features) []space.Setting {
	if f.MaxWeight > 1 {
		return settings("weighting", "spb", "t", "97", "h_inc", "28", "growth", "0.001")
	}
	return settings("weighting", "spb", "t", "53", "h_inc", "1", "growth", "0.00072")
}
