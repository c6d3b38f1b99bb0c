package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Widths are in ems of the table's type, and heights in its lines. The page is that of
// the article class at 10 points, which is as narrow as a journal's gets.
const (
	smallLine, footnoteLine = 37, 39.75 // its width in those sizes of type, less the error of an estimate
	pageHeight              = 40
	columnGap               = 0.8
	// Text wraps beyond widestColumn. A stub wraps down to narrowestStub to make room for columns.
	widestColumn  = 12
	narrowestStub = 8.5
	// floatsAtOnce stays below the number of floats that LaTeX can hold back.
	floatsAtOnce = 8
)

// LaTeX returns floats that fit the page, and need no package but booktabs.
func (s Sheet) LaTeX() string {
	var floats []string
	var float string
	room := pageHeight - math.Ceil(ems(Cell{Text: s.Note.Text})/footnoteLine)
	left := room
	size, lineWidth := `\small`, float64(smallLine)
	if n := len(s.panelsWithin(lineWidth)); len(s.panelsWithin(footnoteLine)) < n || n == 1 && sum(s.widths(widestColumn)) > lineWidth {
		size, lineWidth = `\footnotesize`, footnoteLine
	}
	panels := s.evenPanels(lineWidth)
	for _, p := range panels {
		widths := p.fittedWidths(lineWidth)
		head, spacing := p.headHeight(widths), p.spacing(widths)
		for lines := p.Lines; len(lines) > 0; {
			n, height := 0, head
			for ; n < len(lines) && (height+lines[n].height(widths) <= left || n == 0 && float == ""); n++ {
				height += lines[n].height(widths) + spacing
			}
			// A panel is split only where it starts a float.
			if n == len(lines) || float == "" {
				float, left, lines = float+p.tabular(widths, lines[:n], len(panels) > 1), left-height, lines[n:]
			}
			if len(lines) > 0 {
				floats, float, left = append(floats, float), "", room
			}
		}
	}
	if s.Note.Text != "" {
		float += `  \parbox{\linewidth}{\centering\footnotesize ` + s.Note.latex(false) + "}\n"
	}

	var out strings.Builder
	out.WriteString("% Written by racetune. Needs \\usepackage{booktabs}. In a two-column paper, change table to table*.\n")
	for i, body := range append(floats, float) {
		caption := fmt.Sprintf("\\caption{%s}\n  \\label{tab:%s}", latexText(s.Caption), s.Label)
		if i > 0 {
			caption = fmt.Sprintf("{\\normalsize\\tablename~\\ref{tab:%s}, continued.\\par}", s.Label)
		}
		fmt.Fprintf(&out, "\\begin{table}[tp]\n  \\centering%s\\setlength{\\tabcolsep}{%gem}\n  %s\n  \\medskip\n%s\\end{table}\n", size, columnGap/2, caption, body)
		if i%floatsAtOnce == floatsAtOnce-1 {
			out.WriteString("\\clearpage\n")
		}
	}
	return out.String()
}

func (s Sheet) panelsWithin(lineWidth float64) []Sheet {
	return s.panels(func(p Sheet) bool { return sum(p.widths(narrowestStub)) <= lineWidth })
}

// evenPanels narrows the panels while that adds none, so that the last is not left with a lone column.
func (s Sheet) evenPanels(lineWidth float64) []Sheet {
	panels := s.panelsWithin(lineWidth)
	for width := lineWidth - 1; len(panels) > 1 && width > lineWidth/2; width-- {
		narrower := s.panelsWithin(width)
		if len(narrower) > len(panels) {
			break
		}
		panels = narrower
	}
	return panels
}

func sum(widths []width) float64 {
	total := -columnGap
	for _, w := range widths {
		total += w.ems + columnGap
	}
	return total
}

// width is that of a column.
type width struct {
	ems   float64
	wraps bool
}

// widths are those of the stubs and then of the columns, where no stub is wider than given.
func (s Sheet) widths(widestStub float64) []width {
	var widths []width
	for i, heading := range slices.Concat(s.stubCells(), s.columns()) {
		natural, most := ems(heading), float64(widestColumn)
		for _, line := range s.Lines {
			natural = max(natural, ems(line.cell(i)))
		}
		if i < len(s.Stubs) {
			most = widestStub
		}
		widths = append(widths, width{min(natural, most), natural > most})
	}
	at := len(s.Stubs)
	for _, g := range s.Groups {
		at += len(g.Columns)
		widths[at-1].ems += max(0, min(ems(Cell{Text: g.Title}), widestColumn)-sum(widths[at-len(g.Columns):at]))
	}
	return widths
}

// fittedWidths gives the stubs what room the columns leave.
func (s Sheet) fittedWidths(lineWidth float64) []width {
	widest := lineWidth
	for widest > narrowestStub/2 && sum(s.widths(widest)) > lineWidth {
		widest -= 0.5
	}
	return s.widths(widest)
}

func (s Sheet) stubCells() []Cell {
	cells := make([]Cell, len(s.Stubs))
	for i, stub := range s.Stubs {
		cells[i].Text = stub
	}
	return cells
}

func (l Line) cell(column int) Cell {
	if column < len(l.Stubs) {
		return l.Stubs[column]
	}
	return l.Cells[column-len(l.Stubs)]
}

func (l Line) height(widths []width) float64 {
	const ragged = 1.25 // lines that wrap are not full
	height := 1.0
	for i, w := range widths {
		if natural := ems(l.cell(i)); natural > w.ems {
			height = max(height, math.Ceil(ragged*natural/w.ems))
		}
	}
	return height
}

// spacing is the room between lines, which they need only if some wrap.
func (s Sheet) spacing(widths []width) float64 {
	if slices.ContainsFunc(s.Lines, func(l Line) bool { return l.height(widths) > 1 }) {
		return 0.25
	}
	return 0
}

func (s Sheet) headHeight(widths []width) float64 {
	const rules = 2
	titles := 0.0
	for _, g := range s.Groups {
		titles = max(titles, 1.4*math.Ceil(ems(Cell{Text: g.Title})/widestColumn))
	}
	return rules + titles + Line{Stubs: s.stubCells(), Cells: s.columns()}.height(widths)
}

// ems estimates a cell's width in Computer Modern, and errs on the wide side.
func ems(c Cell) float64 {
	width := 0.0
	for _, r := range cmp.Or(c.Text, "-") {
		switch {
		case strings.ContainsRune("ijfl.,:;'[]", r):
			width += 0.31
		case strings.ContainsRune("rst()I- ", r):
			width += 0.41
		case strings.ContainsRune("acegoz/0123456789", r):
			width += 0.5
		case strings.ContainsRune("MW=<>≤≥≠×", r):
			width += 1.05
		case strings.ContainsRune("m%#@&", r):
			width += 0.84
		case unicode.IsUpper(r) || r == 'w' || r == '+':
			width += 0.78
		case r <= unicode.MaxASCII:
			width += 0.56
		case strings.HasPrefix(latexText(string(r)), "{[}U+"):
			width += 5
		default:
			width += 0.8
		}
	}
	if strings.Contains(c.TeX, `\times`) { // "e" stands for "×10"
		width++
	}
	if strings.HasPrefix(c.TeX, "$") { // a minus is wider than a hyphen
		width += 0.4 * float64(strings.Count(c.Text, "-"))
	}
	if c.Bold {
		width *= 1.16
	}
	return width
}

// tabular sets some lines. Panels are stretched, so that all are equally wide.
func (s Sheet) tabular(widths []width, lines []Line, stretched bool) string {
	var layout, titles, rules string
	for i, w := range widths {
		switch {
		case w.wraps:
			layout += fmt.Sprintf("p{%.1fem}", w.ems)
		case i < len(s.Stubs):
			layout += "l"
		default:
			layout += "r"
		}
	}
	at := len(s.Stubs)
	for _, g := range s.Groups {
		if g.Title != "" {
			title, room := Cell{Text: g.Title}, sum(widths[at:at+len(g.Columns)])
			text := title.latex(false)
			if ems(title) > room+0.01 {
				text = fmt.Sprintf(`\parbox[b]{%.1fem}{\centering %s}`, room, title.latex(true))
			}
			titles += fmt.Sprintf(` & \multicolumn{%d}{c}{%s}`, len(g.Columns), text)
			rules += fmt.Sprintf(`\cmidrule(l){%d-%d}`, at+1, at+len(g.Columns))
		}
		at += len(g.Columns)
	}
	var out strings.Builder
	begin, end := `\begin{tabular}{@{}`, `\end{tabular}`
	if stretched {
		begin, end = `\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}`, `\end{tabular*}`
	}
	fmt.Fprintf(&out, "  %s%s@{}}\n    \\toprule\n", begin, layout)
	if titles != "" {
		fmt.Fprintf(&out, "    %s%s \\tabularnewline\n    %s\n", strings.Repeat(" &", len(s.Stubs)-1), titles, rules)
	}
	out.WriteString(Line{Stubs: s.stubCells(), Cells: s.columns()}.latex(widths))
	spaced := s.spacing(widths) > 0
	for i, line := range lines {
		if i == 0 || line.RuleAbove {
			out.WriteString("    \\midrule\n")
		} else if spaced {
			out.WriteString("    \\addlinespace[.3em]\n")
		}
		out.WriteString(line.latex(widths))
	}
	return out.String() + "    \\bottomrule\n  " + end + "\\par\\medskip\n"
}

func (l Line) latex(widths []width) string {
	cells := make([]string, len(widths))
	for i, w := range widths {
		switch cells[i] = l.cell(i).latex(w.wraps); {
		case w.wraps && i < len(l.Stubs):
			cells[i] = `\raggedright\hspace{0pt}` + cells[i]
		case w.wraps:
			cells[i] = `\raggedleft\hspace{0pt}` + cells[i]
		case i == 0 && strings.HasPrefix(cells[i], "("):
			cells[i] = "{}" + cells[i] // or a rule above could take it for its argument
		}
	}
	return "    " + strings.Join(cells, " & ") + " \\tabularnewline\n"
}

func (c Cell) latex(wraps bool) string {
	text := cmp.Or(c.TeX, latexText(c.Text), "--")
	if wraps && c.TeX == "" && c.Text != "" {
		text = breakable(c.Text)
	}
	if c.Bold {
		text = `{\bfseries\boldmath ` + text + "}"
	}
	return text + [...]string{"", `\rlap{$^\uparrow$}`, `\rlap{$^\downarrow$}`}[c.Mark]
}

// breakable lets a long word, such as a path, break after punctuation, or else every few letters.
func breakable(text string) string {
	const widestWord, widestPiece = 7, 3
	words := strings.Fields(text)
	for i, word := range words {
		runes, piece := []rune(word), ""
		if words[i] = latexText(word); ems(Cell{Text: word}) < widestWord {
			continue
		}
		words[i] = ""
		for at, r := range runes {
			if piece += string(r); at+1 < len(runes) && unicode.IsMark(runes[at+1]) {
				continue
			}
			if unicode.IsPunct(r) {
				words[i], piece = words[i]+latexText(piece)+`\allowbreak{}`, ""
			} else if ems(Cell{Text: piece}) > widestPiece {
				words[i], piece = words[i]+latexText(piece)+`\penalty5000{}`, ""
			}
		}
		words[i] += latexText(piece)
	}
	return strings.Join(words, " ")
}
