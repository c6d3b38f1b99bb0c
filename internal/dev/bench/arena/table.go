package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func readPeers(path string) ([]result, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var results []result
	for i, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var r result
		if _, err := fmt.Sscan(line, &r.tuner, &r.problem, &r.variant, &r.runs, &r.gap, &r.seconds); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
		}
		results = append(results, r)
	}
	return results, nil
}

// A summary is one row of the table: a tuner at a budget.
type summary struct {
	tuner         string
	runs          int
	means, errors []float64 // of the gap, by problem
	seconds       float64
}

func summarise(results []result, s settings) []summary {
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool {
		return r.variant < s.first || r.variant > s.last || !slices.Contains(s.problems, r.problem)
	})
	var rows []summary
	for len(results) > 0 {
		row := summary{tuner: results[0].tuner, runs: results[0].runs}
		belongs := func(r result) bool { return r.tuner == row.tuner && r.runs == row.runs }
		var seconds []float64
		for _, problem := range s.problems {
			var gaps []float64
			for _, r := range results {
				if belongs(r) && r.problem == problem {
					gaps, seconds = append(gaps, r.gap), append(seconds, r.seconds)
				}
			}
			mean, deviation := stat.MeanStdDev(gaps, nil)
			row.means, row.errors = append(row.means, mean), append(row.errors, stat.StdErr(deviation, float64(len(gaps))))
		}
		row.seconds = stat.Mean(seconds, nil)
		rows, results = append(rows, row), slices.DeleteFunc(results, belongs)
	}
	return rows
}

// bestOf takes the lowest mean on each problem.
func bestOf(peers []summary) []float64 {
	best := slices.Clone(peers[0].means)
	for _, peer := range peers {
		for i, mean := range peer.means {
			best[i] = math.Min(best[i], mean)
		}
	}
	return best
}

func printTable(w io.Writer, problems []string, peers, ours []summary) {
	fmt.Fprintf(w, "| Tuner | Runs | %s | Sum | CPU s |\n|%s\n", strings.Join(problems, " | "), strings.Repeat(" --- |", len(problems)+4))
	for _, row := range slices.Concat(peers, ours) {
		fmt.Fprintf(w, "| %s | %d |", row.tuner, row.runs)
		for i, mean := range row.means {
			fmt.Fprintf(w, " %.3f ± %.3f |", mean, row.errors[i])
		}
		fmt.Fprintf(w, " %.2f ± %.2f | %.1f |\n", floats.Sum(row.means), floats.Norm(row.errors, 2), row.seconds)
	}
	if len(peers) == 0 {
		return
	}
	best := bestOf(peers)
	fmt.Fprintf(w, "\nThe best recorded peer on each problem sums to %.2f.\n", floats.Sum(best))
	for _, row := range ours {
		behind := floats.SubTo(make([]float64, len(best)), row.means, best)
		fmt.Fprintf(w, "%s at %d runs: %.2f of that; at worst %+.3f against the best peer, on %s.\n",
			row.tuner, row.runs, floats.Sum(row.means)/floats.Sum(best), floats.Max(behind), problems[floats.MaxIdx(behind)])
	}
}
