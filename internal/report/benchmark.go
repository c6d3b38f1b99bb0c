package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"racetune/internal/evaluate/benchmark"
)

// mostSteps bounds the points of one curve.
const mostSteps = 400

// benchPlots draws the results of a benchmark. Times are in the unit of its tables.
type benchPlots struct {
	*benchmark.Results
	scale float64
	unit  string
}

// OfBenchmark returns a report that holds only the plots of a benchmark, for SavePlots.
func OfBenchmark(results *benchmark.Results) *Report {
	b := benchPlots{Results: results}
	b.scale, b.unit = results.TimeScale()
	names, members := b.Groups()
	figures := []figure{{Name: "cactus", chart: b.cactus()}, {Name: "runtime", chart: b.distribution(slices.Concat(members...))}}
	if len(names) > 1 {
		for g, name := range names[:min(len(names), mostClasses)] {
			figures = append(figures, figure{Name: fmt.Sprintf("runtime-%d-%s", g+1, slug(name)), chart: b.distribution(members[g])})
		}
	}
	if !b.Timed() {
		figures = append(figures, figure{Name: "score", chart: b.scoreOverTime()})
	}
	for s := 1; s < len(b.Solvers); s++ {
		figures = append(figures, figure{Name: fmt.Sprintf("scatter-%d", s+1), chart: b.scatter(s)})
	}
	return &Report{Sections: []section{{Parts: []part{{Figures: figures}}}}}
}

// curves is the number of solvers to draw, with the virtual best if there is a choice.
func (b benchPlots) curves() int { return len(b.Solvers) + min(len(b.Solvers)-1, 1) }

// curve tells the solvers apart by colour, dashes and a mark at the end. The virtual best is a wide pale line behind them.
func (b benchPlots) curve(c *chart, solver int, points []plotter.XY) {
	dashes := [][]vg.Length{nil, {5, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}}
	style := draw.LineStyle{Color: rowColours[solver%len(rowColours)], Width: 1.3, Dashes: dashes[solver%len(dashes)]}
	if solver == len(b.Solvers) {
		style = draw.LineStyle{Color: faded(grey, 0x70), Width: 3}
	}
	if len(points) > mostSteps {
		points = append(thin(points, mostSteps), points[len(points)-1])
	}
	line := &plotter.Line{XYs: c.clamp(points), LineStyle: style}
	if points == nil { // it still belongs in the legend
		c.keys = append(c.keys, key{fitted(b.Names()[solver], smallText, 140), line})
		return
	}
	c.add(b.Names()[solver], line)
	if solver < len(b.Solvers) {
		c.points("", style.Color, dot, 1.8, points[len(points)-1])
	}
}

// drawAll draws the virtual best first, so that it hides nothing, and lists it last.
func (b benchPlots) drawAll(c *chart, curves [][]plotter.XY) *chart {
	if len(curves) > len(b.Solvers) {
		b.curve(c, len(b.Solvers), curves[len(b.Solvers)])
	}
	behind := len(c.keys)
	for s := range b.Solvers {
		b.curve(c, s, curves[s])
	}
	c.keys = slices.Concat(c.keys[behind:], c.keys[:behind])
	return c
}

func (b benchPlots) target() string {
	if b.Timed() {
		return "solved"
	}
	return "at the best value"
}

// timeAxis is logarithmic. It ends at the cutoff, and leaves out the very first moments.
func (b benchPlots) timeAxis(times []float64) axis {
	const mostDecades = 1e5
	times = slices.DeleteFunc(append(slices.Clone(times), b.Cutoff.Amount/b.scale), func(t float64) bool { return !(t > 0) || math.IsInf(t, 1) })
	if len(times) == 0 {
		times = []float64{1}
	}
	last := slices.Max(times)
	return spanning("time ("+b.unit+")", true, max(min(slices.Min(times), last/10), last/mostDecades), last)
}

// finite returns the times that are, in order and in the plots' unit.
func (b benchPlots) finite(times []float64) []float64 {
	times = slices.DeleteFunc(times, func(t float64) bool { return math.IsInf(t, 1) })
	slices.Sort(times)
	floats.Scale(1/b.scale, times)
	return times
}

// cactus counts an instance from the time by which half of its runs have reached the target.
func (b benchPlots) cactus() *chart {
	curves := make([][]plotter.XY, b.curves())
	var all []float64
	for s := range curves {
		var medians []float64
		for i := range b.Instances {
			medians = append(medians, slices.Sorted(slices.Values(b.TimesToTarget(s, i)))[(b.Seeds-1)/2])
		}
		for n, time := range b.finite(medians) {
			curves[s], all = append(curves[s], xy(float64(n+1), time)), append(all, time)
		}
	}
	const fewestForWholeTicks = 5
	count := spanning("instances "+b.target(), false, 0, float64(max(len(b.Instances), fewestForWholeTicks)))
	return b.drawAll(newChart(count, b.timeAxis(all)), curves)
}

// distribution is the run-time distribution of all runs on some instances.
func (b benchPlots) distribution(instances []int) *chart {
	times := make([][]float64, b.curves())
	for s := range times {
		for _, i := range instances {
			times[s] = append(times[s], b.TimesToTarget(s, i)...)
		}
		times[s] = b.finite(times[s])
	}
	c := newChart(b.timeAxis(slices.Concat(times...)), spanning("runs "+b.target()+" (%)", false, 0, 100))
	curves, step := make([][]plotter.XY, len(times)), 100/float64(len(instances)*b.Seeds)
	for s := range curves {
		curves[s] = []plotter.XY{xy(c.x.low, 0)}
		for n, time := range times[s] {
			curves[s] = append(curves[s], xy(time, step*float64(n)), xy(time, step*float64(n+1)))
		}
		curves[s] = append(curves[s], xy(c.x.high, step*float64(len(times[s]))))
	}
	return b.drawAll(c, curves)
}

// scoreOverTime starts where some solver first has half of its final score, and shows the range in which they differ after that.
func (b benchPlots) scoreOverTime() *chart {
	const samples, span = 200, 1e4
	end := b.Cutoff.Amount
	for _, runs := range b.Runs {
		for _, result := range slices.Concat(runs...) {
			end = max(end, result.Effort, math.SmallestNonzeroFloat32)
		}
	}
	times := floats.LogSpan(make([]float64, samples), end/span, end)
	times[samples-1] = end // exactly
	scores, first := make([][]float64, len(b.Solvers)), samples*3/4
	for s := range scores {
		scores[s] = b.ScoreOverTime(s, times)
		first = min(first, slices.IndexFunc(scores[s], func(score float64) bool { return score >= scores[s][samples-1]/2 }))
	}
	curves, heights := make([][]plotter.XY, len(scores)), []float64{1}
	for s := range curves {
		for t := first; t < samples; t++ {
			curves[s] = append(curves[s], xy(times[t]/b.scale, scores[s][t]))
		}
		heights = append(heights, scores[s][(first+samples)/2])
	}
	c := newChart(spanning("time ("+b.unit+")", true, times[first]/b.scale, end/b.scale), spanning("mean score", false, heights...))
	for s, curve := range curves { // each enters from below, and is not drawn along the edge
		curves[s] = curve[max(slices.IndexFunc(curve, func(p plotter.XY) bool { return p.Y >= c.y.low })-1, 0):]
	}
	return b.drawAll(c, curves)
}

// scatter has a dot for each instance. Costs on different instances share no scale, so it shows their scores.
func (b benchPlots) scatter(solver int) *chart {
	value, what, better := func(c benchmark.Cell) float64 { return c.Score }, "score", "above"
	if b.Timed() {
		what, better = fmt.Sprintf("PAR%g", b.Penalty), "below"
		value = func(c benchmark.Cell) float64 {
			if c.PAR == nil {
				return math.Inf(1)
			}
			return *c.PAR / b.scale
		}
	}
	names, members := b.Groups()
	dots := make([][]plotter.XY, len(names))
	var values []float64
	for g := range names {
		for _, i := range thin(members[g], max(mostDots/len(names), 1)) {
			at := xy(value(b.Solvers[0].PerInstance[i].Cell), value(b.Solvers[solver].PerInstance[i].Cell))
			dots[g], values = append(dots[g], at), append(values, at.X, at.Y)
		}
	}
	log := b.Timed() && slices.Min(values) > 0
	c := newChart(spanning(what+" of "+b.Solvers[0].Name, log, values...), spanning(what+" of "+b.Solvers[solver].Name, log, values...))
	c.height = 280
	c.dashed("equal; "+better+" is better", black, xy(c.x.low, c.y.low), xy(c.x.high, c.y.high))
	for g, name := range names {
		if g >= mostClasses {
			name = ""
		}
		c.points(name, faded(rowColours[g%len(rowColours)], 0xd0), rowShapes[g%len(rowShapes)], 2.6, dots[g]...)
	}
	return c
}
