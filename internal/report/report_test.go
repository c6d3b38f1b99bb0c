package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/instances"
	"racetune/internal/dev/synthetic"
	"racetune/internal/dev/testenv/property"
	"racetune/internal/objective"
	"racetune/internal/scenario/features"
	"racetune/internal/study"
	"racetune/tuner"
)

// hostile would run a script, load a file or break the layout if it were taken for markup.
const hostile = `</text></svg></title></pre>"'><script>window.attacked=1</script><img src=x onerror="window.attacked=1">&amp;` +
	"\x1b[2J\u202e\ufffe漢😀{{.}}../../"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func written(t *testing.T, s synthetic.Study) (dir string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "study")
	check(t, s.Write(dir))
	return dir
}

func hostileStudy() synthetic.Study {
	return synthetic.Study{Runs: 400, Instances: 30, Classes: 2, IdleParameters: 1, Text: hostile + strings.Repeat("W", 150)}
}

func TestAnalysisFindsTheKnownTruth(t *testing.T) {
	truth := synthetic.Study{Runs: 1200, Instances: 30, Classes: 2, IdleParameters: 2}
	e := must(readEvidence(written(t, truth)))
	if len(e.classes) != 2 {
		t.Fatalf("%d classes", len(e.classes))
	}
	for _, c := range e.classes {
		p := c.effects()[0]
		if p.Name != "good.p" || p.Importance < 0.5 {
			t.Fatalf("%s: the most important is %s with %.2f", c.Name, p.Name, p.Importance)
		}
		// The other family costs twenty times as much, which must not stretch this curve.
		for _, estimate := range p.Curve {
			excess := truth.Excess(c.row, parseNumber(estimate.Value))
			if want := excess / (1 + excess); math.Abs(estimate.Loss-want) > 0.02+want/2 {
				t.Errorf("%s: the gap at p = %s is %.3f, want %.3f", c.Name, estimate.Value, estimate.Loss, want)
			}
		}
		var steps []string
		for _, row := range c.path().Rows {
			steps = append(steps, strings.Fields(row[0])[0])
		}
		if !slices.Equal(steps, []string{"start", "p", "mode"}) {
			t.Errorf("%s: the path is %q", c.Name, c.path().Rows)
		}
		if poor := c.entrants()[1]; poor.name != "poor" || math.Abs(poor.gap.mean-0.95) > 0.05 {
			t.Errorf("%s: the other family is %+v", c.Name, poor)
		}
	}
	mean, results := 0.0, e.tested()
	for _, r := range results {
		mean += r.gain / float64(len(results))
	}
	if math.Abs(mean-e.table.Test.Gain) > 1e-3 {
		t.Errorf("the instances' gains have the mean %v, and the verdict says %v", mean, e.table.Test.Gain)
	}
}

func TestTiedCostsAreComparedByEffort(t *testing.T) {
	c := &class{study: &evidence{setup: &study.Setup{}}}
	var runs []tuningRun
	for _, r := range []objective.Result{{Value: 7, Effort: 30}, {Value: 7, Effort: 10}, {Value: 7, Effort: 20}, {Value: 7, Effort: 5}, {Value: 8, Effort: 1}} {
		runs = append(runs, tuningRun{Run: tuner.Run{Result: r}})
	}
	if c.chooseBasis(runs); c.basis != "effort" || runs[0].Value != 30 || runs[4].Status == objective.OK {
		t.Errorf("the basis is %s, with %+v", c.basis, runs)
	}
}

func TestReportWhileTheStudyIsBeingWritten(t *testing.T) {
	dir := written(t, synthetic.Study{Runs: 100, Instances: 10, Classes: 1})
	writer := must(study.Open(dir))
	defer writer.Close()
	setup := must(writer.Setup())
	setup.Stages[0].Tuned = false
	check(t, writer.SaveSetup(setup))
	check(t, Write(dir))
	if page := must(os.ReadFile(filepath.Join(dir, FileName))); !bytes.Contains(page, []byte("Tuning has not finished")) {
		t.Error("the page does not say that the table may change")
	}

	fresh := must(study.Create(filepath.Join(t.TempDir(), "fresh")))
	defer fresh.Close()
	if err := Write(fresh.Dir()); err == nil || !strings.Contains(err.Error(), "not started") {
		t.Errorf("got %v", err)
	}
	check(t, fresh.SaveSetup(setup))
	check(t, Write(fresh.Dir()))
}

func TestPlotsAreValidFilesInTheirFolder(t *testing.T) {
	r, dir := must(Read(written(t, hostileStudy()))), t.TempDir()
	count := must(r.SavePlots(dir, "svg")) + must(r.SavePlots(dir, "pdf"))
	files := must(os.ReadDir(dir))
	if len(files) != count || count < 20 {
		t.Fatalf("%d files of %d", len(files), count)
	}
	for _, file := range files {
		content := must(os.ReadFile(filepath.Join(dir, file.Name())))
		if strings.HasSuffix(file.Name(), ".pdf") {
			if !bytes.HasPrefix(content, []byte("%PDF")) {
				t.Errorf("%s is no PDF", file.Name())
			}
			continue
		}
		for decoder := xml.NewDecoder(bytes.NewReader(content)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			if element, ok := token.(xml.StartElement); err != nil || ok && !slices.Contains([]string{"svg", "g", "path", "text"}, element.Name.Local) {
				t.Fatalf("%s: %v, %v", file.Name(), token, err)
			}
		}
	}
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, math.NaN(), math.Inf(1), 1e-320}))
	property.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(value, 0, 3).Draw(t, "values")
		a := spanning("x", rapid.Bool().Draw(t, "log"), values...)
		if n := len(a.ticks()); n < 2 || n > 8 {
			t.Fatalf("%d ticks on %+v", n, a)
		}
		c := newChart(a, a)
		for _, x := range values {
			c.points("", blue, dot, 1, xy(x, x))
		}
		if image := must(c.render("svg")); bytes.Contains(image, []byte("NaN")) || bytes.Contains(image, []byte("Inf")) {
			t.Fatalf("%s", image)
		}
	})
}

func TestScaleKeepsOrderAndZero(t *testing.T) {
	share := rapid.Float64Range(-1, 1)
	property.Check(t, func(t *rapid.T) {
		s := newScale(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) observation {
			return observation{share.Draw(t, "loss"), share.Draw(t, "gap")}
		}), 30, 100).Draw(t, "seen"))
		a, b := share.Draw(t, "a"), share.Draw(t, "b")
		if low, high := s.at(min(a, b)), s.at(max(a, b)); s.at(0) != 0 || !(low <= high+1e-12) {
			t.Fatalf("%v above %v on %+v", low, high, s)
		}
	})
}

func TestFormulaFeaturesUndoesTheSet(t *testing.T) {
	var set features.Set
	for i, f := range (instances.Features{}).List() {
		set = append(set, features.Value{Name: f.Name, Number: float64(i + 1)})
	}
	if got := features.FromFormula(formulaFeatures(set)); !slices.Equal(got, set) {
		t.Errorf("got %v", got)
	}
}
