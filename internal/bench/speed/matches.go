package main

import (
	"racetune/instances"
	"racetune/space"
)

// match sets a family beside a released program.
type match struct {
	family    string
	peer      peer
	instances []string
	// settings are where the program's own differ from the family's published ones.
	settings func(instances.Features) []space.Setting
}

const (
	frb40     = "frb/frb40-19-1.wcnf"
	cyc10     = "setcover/scpcyc10_maxsat.cnf"
	t7pm3     = "spinglass/t7pm3-9999.spn.cnf"
	ibm10     = "bmc/bmc-ibm-10.cnf"
	galileo   = "bmc/bmc-galileo-8.cnf"
	s3v110    = "wmax3sat/s3v110c1000-10.wcnf"
	uuf250    = "uuf250/uuf250-01.cnf"
	colouring = "gcp/g250.29.cnf"
	brock800  = "maxclique/brock800_1.clq.wcnf"
	synthesis = "wpms-application/af-synthesis_stb_50_40_6.wcnf"
)

var (
	cclsSet = []string{"w2sat-4000-r2", "w2sat-4000-r8", "w3sat-4000-r6", "w3sat-4000-r8",
		frb40, "frb59-26", cyc10, t7pm3, ibm10, s3v110}
	satSet = []string{uuf250, "lran/f2000.cnf", "5sat-500", "3sat-50000",
		"blocksworld/bw_large.d.cnf", "frb-sat/frb45-21-1.cnf"}
	maxsatSet  = []string{"vns-random/s2v120c1600-8.cnf", s3v110, t7pm3, frb40, cyc10, "w3sat-4000-r6"}
	partialSet = []string{"wpmax2sat/file_rwpms_wcnf_L2_V150_C4000_H150_0.wcnf", brock800,
		"planning/satellite02ac.wcsp.wcnf", "pms-application/normalized-f2000.wcnf", synthesis}
	mixedSet = append([]string{s3v110, cyc10}, partialSet...)
)

var matches = []match{
	{family: "ccls", peer: baseline, instances: cclsSet},
	{family: "swcc", peer: plainPeer("swcc", false), instances: satSet},
	{family: "satlike", peer: plainPeer("satlike3", true), instances: mixedSet, settings: satlike3Settings},
	{family: "nuwls", peer: nuwls, instances: mixedSet},
	{family: "nuwls", peer: plainPeer("spb-maxsat", true), instances: partialSet, settings: spbSettings},
	{family: "walksat", peer: ubcsat("walksat"), instances: satSet},
	{family: "probsat", peer: probsat, instances: satSet},
	{family: "novelty", peer: ubcsat("adaptnovelty+"), instances: satSet},
	{family: "g2wsat", peer: ubcsat("adaptg2wsat", "-prom", "1", "-base", "1"), instances: satSet},
	{family: "irots", peer: ubcsat("irots"), instances: maxsatSet},
}

func settings(pairs ...string) []space.Setting {
	var list []space.Setting
	for i := 0; i < len(pairs); i += 2 {
		list = append(list, space.Setting{Name: pairs[i], Value: pairs[i+1]})
	}
	return list
}

func satlike3Settings(f instances.Features) []space.Setting {
	own := settings("init", "propagation", "rd", "0.01", "restarts", "true")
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
