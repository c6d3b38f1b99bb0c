package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/space"
)

func testCube(t *testing.T) *Cube {
	s, err := space.New([]space.Param{
		{Name: "x", Kind: space.Real, High: 1},
		{Name: "y", Kind: space.Real, High: 1},
		{Name: "mode", Kind: space.Categorical, Values: []string{"a", "b", "c"}},
		{Name: "n", Kind: space.Integer, Low: 1, High: 9, Log: true, When: `mode != "a"`},
		{Name: "flag", Kind: space.Boolean},
	}, "flag && x > 0.8")
	if err != nil {
		t.Fatal(err)
	}
	return NewCube(s, slices.Repeat([]float64{math.NaN()}, 5))
}

func (c *Cube) anywhere(rng *rand.Rand) Point {
	config, _ := c.space.Sample(rng)
	return config.Unit()
}

// simulate fits blocks of ten runs whose noise is one unit of loss.
func simulate(cube *Cube, rng *rand.Rand, blocks int, truth func(Point) float64) (*Model, Data) {
	const size, noise = 10, 1.13
	var data Data
	for range blocks {
		first, values := len(data.Points), make([]float64, size)
		for a := range values {
			data.Points = append(data.Points, cube.anywhere(rng))
			values[a] = truth(data.Points[first+a]) + noise*rng.NormFloat64()
			for b := range a {
				p := Pair{Winner: int32(first + a), Loser: int32(first + b), Weight: 3.0 / (size + 1)}
				if values[b] < values[a] {
					p.Winner, p.Loser = p.Loser, p.Winner
				}
				data.Pairs = append(data.Pairs, p)
			}
		}
	}
	m := New(cube)
	for range 5 {
		m = m.Fit(data)
	}
	return m, data
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	cube, rng := testCube(t), rand.New(rand.NewPCG(1, 2))
	truth := func(x Point) float64 { return math.Sin(5*x[0]) + x[1] + 0.5*x[4] }
	covered, width := 0.0, 0.0
	for range 10 {
		m, _ := simulate(cube, rng, 30, truth)
		for range 100 {
			x, y := cube.anywhere(rng), cube.anywhere(rng)
			half := 1.96 * m.StdErr(x, y)
			if width += half / 1000; math.Abs(m.Mean().At(x)-m.Mean().At(y)-truth(x)+truth(y)) < half {
				covered += 1.0 / 1000
			}
		}
	}
	if covered < 0.92 || width > 1.1 {
		t.Errorf("95%% intervals of ±%.2f covered %.1f%%", width, 100*covered)
	}
}

func TestLearnsAnInteractionWithNoMainEffect(t *testing.T) {
	m, _ := simulate(testCube(t), rand.New(rand.NewPCG(3, 4)), 50, func(x Point) float64 { return 10 * (x[0] - 0.5) * (x[1] - 0.5) })
	at := func(x, y float64) float64 { return m.Mean().At(Point{x, y, 0.5 / 3, math.NaN(), 0.25}) }
	if twist := at(0.2, 0.2) + at(0.8, 0.8) - at(0.2, 0.8) - at(0.8, 0.2); math.Abs(twist-3.6) > 1.2 {
		t.Errorf("the twist is %.2f, want 3.6", twist)
	}
}

func TestDrawsHaveThePosteriorSpread(t *testing.T) {
	cube, rng := testCube(t), rand.New(rand.NewPCG(5, 6))
	m, data := simulate(cube, rng, 10, func(x Point) float64 { return x[0] })
	x, y, squares := data.Points[0], data.Points[1], 0.0
	for range 2000 {
		s := m.Draw(rng, 1)
		squares += square(s.At(x)-s.At(y)-m.Losses()[0]+m.Losses()[1]) / 2000
	}
	if got, want := math.Sqrt(squares), m.StdErr(x, y); math.Abs(got/want-1) > 0.06 {
		t.Errorf("draws spread by %.3f, want %.3f", got, want)
	}
}

func TestWalkStaysAllowedAndKnowsItsLoss(t *testing.T) {
	cube := testCube(t)
	m, data := simulate(cube, rand.New(rand.NewPCG(7, 8)), 20, func(x Point) float64 { return -3*x[0] - 3*x[4] })
	property.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		temperature := rapid.SampledFrom([]float64{0, 0.1, 10}).Draw(t, "temperature")
		s := m.Draw(rng, 1)
		w := s.Walk(cube.anywhere(rng), rng)
		before := w.Loss()
		if w.Sweep(temperature, true, 1, 0.1); temperature == 0 && w.Loss() > before {
			t.Fatalf("a descent rose from %g to %g", before, w.Loss())
		}
		w.Pin()
		w.Leap(data.Points, temperature, 4)
		x, allowed := cube.resolve(w.Point())
		if !allowed || math.Abs(s.At(x)-w.Loss()) > 1e-3 {
			t.Fatalf("at %v (allowed: %v) the walk believes in %g", w.Point(), allowed, w.Loss())
		}
	})
}

func TestTriangleAgreesWithGonum(t *testing.T) {
	const n = 9
	rng := rand.New(rand.NewPCG(9, 10))
	root := mat.NewDense(n, n, nil)
	root.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, root)
	var a, inverse mat.Dense
	a.Mul(root, root.T())
	factor := newTriangle(n)
	for i := range n {
		a.Set(i, i, a.At(i, i)+1)
		copy(factor[i], a.RawRowView(i))
	}
	factor.factorise()
	if err := inverse.Inverse(&a); err != nil {
		t.Fatal(err)
	}
	column := make([]float64, n)
	column[3] = 1
	factor.solve(column)
	factor.solveTransposed(column)
	for i, got := range factor.inverseDiagonal() {
		if math.Abs(got-inverse.At(i, i)) > 1e-12 || math.Abs(column[i]-inverse.At(i, 3)) > 1e-12 {
			t.Errorf("row %d of the inverse differs", i)
		}
	}
}

func TestReviseReachesTheLogOddsUnderAVaguePrior(t *testing.T) {
	pairs := []Pair{{Winner: 0, Loser: 1, Weight: 30}, {Winner: 1, Loser: 0, Weight: 10}}
	if losses := Revise([]float64{0, 0}, []float64{1e4, 1e4}, pairs); math.Abs(losses[1]-losses[0]-math.Log(3)) > 0.03 {
		t.Errorf("got %v, want a difference of log 3", losses)
	}
}

func TestASmallFamilyExpectsMoreOfEachParameter(t *testing.T) {
	off := math.NaN()
	large, alike, small := Point{0, 0, 0, 0, 0, 0, off, off}, Point{0, 0, 0, 0, off, off, 0, off}, Point{0, off, off, off, off, off, off, 0}
	got := shares([]Point{large, large, alike, small}, len(large))
	if got[4] != 1 || got[6] != 1 || got[7] < 3 {
		t.Errorf("the large family has %v, one of like size %v, and the small one %v", got[4], got[6], got[7])
	}
	if untried := shares([]Point{large}, len(large)); untried[7] != 1 {
		t.Errorf("a parameter without runs has %v", untried[7])
	}
}

func TestUntriedChoicesCostNoWeights(t *testing.T) {
	p := space.Param{Name: "c", Kind: space.Categorical}
	for i := range 500 {
		p.Values = append(p.Values, strconv.Itoa(i))
	}
	s, err := space.New([]space.Param{p})
	if err != nil {
		t.Fatal(err)
	}
	good, bad, untried := Point{7.5 / 500}, Point{300.5 / 500}, Point{100.5 / 500}
	m := New(NewCube(s, Point{math.NaN()})).Fit(Data{Points: []Point{good, bad}, Pairs: []Pair{{Winner: 0, Loser: 1, Weight: 10}}})
	effect := func(x Point) float64 { return m.curves[0].effect(m.mean.weights, x[0]) }
	if len(m.factor) > 20 || effect(good) >= effect(untried) || effect(untried) >= effect(bad) {
		t.Errorf("%d weights; effects %v, %v, %v", len(m.factor), effect(good), effect(untried), effect(bad))
	}
}
