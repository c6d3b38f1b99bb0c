// Package report turns a study into one HTML page that needs no network and no
// script. It reads the study alone, and may do so while that is still running.
package report

import (
	"bytes"
	_ "embed" // for the page's template
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
)

// FileName is the report's name in a study's folder.
const FileName = "report.html"

//go:embed page.html
var pageText string

// Report is a study made ready to show.
type Report struct {
	Headline headline
	Sections []section

	dir string // where the study was started
}

type section struct {
	ID, Title string
	Lead      string
	Parts     []part
}

// part is a stretch of a section, often about one class. Any field may be empty.
type part struct {
	Title, Text string
	Figures     []figure
	Grid        *grid
	Code        string
}

type figure struct {
	Name  string // of its file, without the extension
	Title string
	chart *chart
}

// grid is a table of text. One with a Summary starts folded.
type grid struct {
	Summary string
	Header  []string
	Rows    [][]string
}

// Write reads the study in dir and writes its report there.
func Write(dir string) error {
	r, err := Read(dir)
	if err != nil {
		return err
	}
	return r.Save(filepath.Join(dir, FileName))
}

// Read analyses the study in dir.
func Read(dir string) (*Report, error) {
	e, err := readEvidence(dir)
	if err != nil {
		return nil, err
	}
	r := &Report{Headline: e.headline(dir), dir: e.setup.Dir}
	for _, s := range []section{e.fronts(), e.heldOut(), e.anytime(), e.measures(), e.pseudocode(), e.progress(), e.race(), e.families(), e.curves(), e.importance(), e.splits(), e.failures(), e.repeat()} {
		if len(s.Parts) > 0 {
			r.Sections = append(r.Sections, s)
		}
	}
	return r, nil
}

// Save writes the page.
func (r *Report) Save(path string) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"clean": func(text string) string { return term.Clean(withoutAbsolutePaths(text, r.dir)) },
		"lines": func(text string) string { return term.CleanLines(withoutAbsolutePaths(text, r.dir)) },
	}).Parse(pageText)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	if err := page.Execute(&out, r); err != nil {
		return fmt.Errorf("drawing the report: %w", err)
	}
	return writeFile(path, out.Bytes())
}

// SavePlots writes each plot to a file in dir, as "svg" or "pdf", and returns how many there are.
func (r *Report) SavePlots(dir, format string) (int, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return 0, input.FileError(dir, err)
	}
	figures := r.figures()
	for _, f := range figures {
		image, err := f.chart.render(format)
		if err == nil {
			err = writeFile(filepath.Join(dir, f.Name+"."+format), image)
		}
		if err != nil {
			return 0, err
		}
	}
	return len(figures), nil
}

func (r *Report) figures() []figure {
	var figures []figure
	for _, s := range r.Sections {
		for _, p := range s.Parts {
			figures = append(figures, p.Figures...)
		}
	}
	return figures
}

func writeFile(path string, content []byte) error {
	if err := renameio.WriteFile(path, content, 0o644); err != nil {
		return input.FileError(path, err)
	}
	return nil
}

// SVG returns the plot as an element of the page. The plot library escapes all text in it.
func (f figure) SVG() (template.HTML, error) {
	image, err := f.chart.render("svg")
	_, element, _ := strings.Cut(string(image), "<svg")
	return template.HTML("<svg" + element), err
}

// shorten cuts the middle out of a text that is longer than most characters.
func shorten(text string, most int) string {
	runes := []rune(text)
	if len(runes) <= most {
		return text
	}
	return string(runes[:most/2]) + "…" + string(runes[len(runes)-(most-1-most/2):])
}

// thin returns at most so many of the items, evenly spread.
func thin[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	kept := make([]T, most)
	for i := range kept {
		kept[i] = items[i*len(items)/most]
	}
	return kept
}
