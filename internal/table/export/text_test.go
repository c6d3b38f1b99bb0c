package export

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"racetune/internal/dev/testenv"
	"racetune/internal/table"
)

func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	pdflatex, dir := testenv.Program(t, "pdflatex"), t.TempDir()
	document := `\documentclass{article}\usepackage{booktabs}\begin{document}` + "\n"
	for _, name := range []string{"paper", "../testdata/version1.yaml"} {
		document += exported(t, must(table.Open(name)), "latex", "")
	}
	for _, wide := range []*table.Table{wideTable(1, 125), wideTable(6, 125), awkwardTable()} {
		document += exported(t, wide, "latex", "")
	}
	document += resultsSheet(12, 300).LaTeX() + `\end{document}`
	writeFile(t, dir, "paper.tex", document)
	run(t, dir, "", pdflatex, "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex")
	for _, fault := range regexp.MustCompile(`(Overfull|Float too large).*\n.*`).FindAll(must(os.ReadFile(filepath.Join(dir, "paper.log"))), 5) {
		t.Errorf("%s", fault)
	}
}

func TestLaTeXText(t *testing.T) {
	const want = `\textbackslash{}input\{x\} 5\% -{}-a\_b G\"{o}del {[}U+6F22{]}`
	if got := latexText(`\input{x} 5% --a_b Gödel 漢`); got != want {
		t.Errorf("got %s", got)
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	from := must(table.Parse("", `rows: [{name: " =1+1", config: {"@a": "-2+3", name: "+x", n: -1}}]`))
	records := must(csv.NewReader(strings.NewReader(exported(t, from, "csv", ""))).ReadAll())
	got, want := slices.Concat(records[0][3:6], records[1][:6]), []string{"'@a", "config.name", "n", "' =1+1", "true", "0", "'-2+3", "'+x", "-1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestMarkdownKeepsItsColumns(t *testing.T) {
	text := exported(t, awkwardTable(), "markdown", "")
	lines := strings.Split(text, "\n")[2:7]
	for _, line := range lines {
		if strings.Count(line, "|") != strings.Count(lines[1], "---")+1 {
			t.Errorf("not as many cells as columns: %s", line)
		}
	}
	if strings.Contains(text, "<b>") {
		t.Errorf("markup in\n%s", text)
	}
}

func TestIraceReadsItsConfigurations(t *testing.T) {
	rscript, dir := testenv.Program(t, "Rscript"), t.TempDir()
	from := must(table.Parse("", `
rows:
  - {name: "it's\none", when: k == 1, config: {algorithm: "a b#c", rho: 1e-3}}
  - {when: k == 2, config: {algorithm: 'say "x"', ants: 5, rho: 0.5}}
  - {config: {algorithm: "a b#c", rho: 1e-3}}
programs: [{parameters: [algorithm, ants, rho, unused]}]`))
	writeFile(t, dir, "configurations.txt", exported(t, from, "irace", ""))
	writeFile(t, dir, "read.R", `
parameters <- with(asNamespace("irace"), parametersNew(
  param_cat("algorithm", c("a b#c", 'say "x"')), param_int("ants", 1, 9, condition = quote(rho > 0.1)),
  param_real("rho", 0, 1), param_int("unused", 1, 9, condition = quote(rho > 0.9))))
read <- irace::readConfigurationsFile("configurations.txt", parameters)
cat(with(read, paste(algorithm, ants, rho, unused)), sep = "\n")`)
	if got, want := run(t, dir, "", rscript, "read.R"), "a b#c NA 0.001 NA\nsay \"x\" 5 0.5 NA\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
}
