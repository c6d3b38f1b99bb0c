package main

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"racetune/instances"
	"racetune/internal/dev/bench/peers"
	"racetune/solvers"
	"racetune/space"
)

// The SAT solvers are compared by time to a solution, and the others by cost.
var (
	satisfiable = []string{"lran/f600.cnf", "flat200/flat200-1.cnf", "logistics/logistics.a.cnf", "frb-sat/frb30-15-1.cnf"}
	soft        = []string{"w3sat-4000-r6", "w2sat-4000-r8", peers.Frb40, peers.Cyc10}
	partial     = []string{peers.Cyc10, "pmax3sat/file_rpms_wcnf_L3_V100_C700_H100_0.wcnf", "planning/driverlog04ac.wcsp.wcnf", peers.Synthesis}

	contests = map[string][]string{
		"ccls": soft, "irots": soft, "satlike": partial, "nuwls": partial,
		"swcc": satisfiable, "walksat": satisfiable, "probsat": satisfiable, "novelty": satisfiable, "g2wsat": satisfiable,
	}
)

// releasedCCLS takes the place of the baseline, which is not the authors' program.
// On the instances here it chooses the same p as the paper.
var releasedCCLS = peers.Match{Family: "ccls", Peer: peers.Plain("ccls", false)}

func besideReleasedPrograms(l *lab) {
	if l.peers == "" {
		fmt.Println("Left out, since -peers names no folder of released programs.")
		return
	}
	library := must(peers.NewLibrary(l.root))
	defer library.Close()
	heading(fmt.Sprintf("Mean cost of %d run(s) of %v, or for SAT mean milliseconds to a solution in %d run(s), counting twice that cutoff for a failure.",
		l.runs(costRuns), l.cpu(peerSeconds), l.runs(timeRuns)), "Family", "Program", "Instance", "Ours", "Theirs", "Ours is")
	var totals []string
	for _, match := range peers.Matches {
		if match.Peer.Binary == peers.Baseline.Binary {
			match = releasedCCLS
		}
		if match.Peer.Path(l.peers) == "" || !l.only.MatchString(match.Family+" "+match.Peer.Label) {
			continue
		}
		verdicts := map[string]int{}
		for _, name := range contests[match.Family] {
			c := contest{lab: l, Match: match, sat: slices.Contains(satisfiable, name)}
			c.in, c.file = instance{peers.ShortName(name), must(library.Problem(name))}, must(library.File(name, match.Peer.Top))
			verdicts[c.play()]++
		}
		totals = append(totals, fmt.Sprintf("%s | %s | %d | %d | %d", match.Family, match.Peer.Label, verdicts[better], verdicts[alike], verdicts[worse]))
	}
	heading("\nThe instances on which ours is:", "Family", "Program", better, alike, worse)
	for _, total := range totals {
		row("%s", total)
	}
}

const (
	peerSeconds        = 0.4
	costRuns, timeRuns = 12, 30
)

// A contest sets a family against its released program on one instance.
type contest struct {
	*lab
	peers.Match
	in   instance
	file string
	sat  bool
}

// play prints a row, and returns its verdict.
func (c contest) play() string {
	features := c.in.Formula().Features()
	family, config, err := c.Configure(features)
	config = must(config, err)
	runs := c.runs(costRuns)
	if c.sat {
		runs = c.runs(timeRuns)
	}
	var ours, theirs []float64
	for seed := 1; seed <= runs; seed++ {
		value, used := c.runTheirs(features, seed)
		theirs = append(theirs, value)
		ours = append(ours, c.runOurs(family, config, seed, used))
	}
	verdict := judge(ours, theirs)
	row("%s | %s | %s | %s | %s | %s", c.Family, c.Peer.Label, c.in.name, summary(ours), summary(theirs), verdict)
	return verdict
}

var (
	costLine       = regexp.MustCompile(`(?m)^o (\d+)`)
	ubcsatCostLine = regexp.MustCompile(`(?m)^ *(\d+) *$`)
)

// runTheirs returns the program's result, and the time that ours gets in turn.
func (c contest) runTheirs(features instances.Features, seed int) (float64, time.Duration) {
	limit, weighted := c.cpu(peerSeconds), features.MaxWeight > 1
	command, line := c.Peer.Command(c.peers, c.file, weighted, seed, limit), costLine
	if c.Peer.Binary == "ubcsat" {
		// UBCSAT reports its best cost only if it ends by itself, and its own time limit reads the
		// clock at every step. So it makes the run again, with the flips that the time allowed.
		flips := must(peers.RunCounted(command)).Flips
		column := map[bool]string{false: "best", true: "best_w"}[weighted]
		command, line = c.Peer.Command(c.peers, c.file, weighted, seed, time.Hour), ubcsatCostLine
		command.Args = append(command.Args, "-cutoff", fmt.Sprintf("%.0f", flips+1), "-q", "-r", "out", "stdout", column)
	}
	var output bytes.Buffer
	command.Stdout = &output
	run := must(peers.RunCounted(command))
	c.seconds += run.Load + run.Search
	best := math.Inf(1)
	for _, match := range line.FindAllSubmatch(output.Bytes(), -1) {
		best = min(best, must(strconv.ParseFloat(string(match[1]), 64)))
	}
	if c.sat {
		solved := best == 0 || bytes.Contains(output.Bytes(), []byte("s SATISFIABLE"))
		return c.penalised(run.Search, solved), limit
	}
	return best, max(time.Duration(run.Search*float64(time.Second)), time.Millisecond)
}

func (c contest) runOurs(family *solvers.Family, config space.Config, seed int, limit time.Duration) float64 {
	run := c.run(c.in, family, config, solvers.Options{Seed: uint64(seed), CPU: limit})
	if c.sat {
		return c.penalised(run.Seconds, run.Cost == 0)
	}
	return cost(run)
}

func (c contest) penalised(seconds float64, solved bool) float64 {
	if !solved {
		seconds = 2 * c.cpu(peerSeconds).Seconds()
	}
	return 1000 * seconds
}

func feasible(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsInf(v, 1) })
}

func summary(values []float64) string {
	var parts []string
	found := feasible(values)
	if len(found) > 0 {
		parts = append(parts, withError(found, 1))
	}
	if len(found) < len(values) {
		parts = append(parts, fmt.Sprintf("%d infeasible", len(values)-len(found)))
	}
	return strings.Join(parts, ", ")
}

const better, alike, worse = "better", "within noise", "worse"

// judge is a two-sided t test at 5% on the ranks, which copes with long tails and infeasible runs.
func judge(ours, theirs []float64) string {
	all := slices.Concat(ours, theirs)
	ranks := make([]float64, len(all))
	for i, a := range all {
		for _, b := range all {
			if b < a {
				ranks[i]++
			} else if b == a {
				ranks[i] += 0.5
			}
		}
	}
	n := len(ours)
	if n < 2 {
		return "untested"
	}
	ourMean, ourVariance := stat.MeanVariance(ranks[:n], nil)
	theirMean, theirVariance := stat.MeanVariance(ranks[n:], nil)
	margin := distuv.StudentsT{Sigma: 1, Nu: float64(2*n - 2)}.Quantile(0.975) * math.Sqrt((ourVariance+theirVariance)/float64(n))
	switch {
	case ourMean < theirMean-margin:
		return better
	case ourMean > theirMean+margin:
		return worse
	}
	return alike
}
