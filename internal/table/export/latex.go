package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/table"
	"racetune/internal/table/rule"
)

// writeLaTeX needs no package but booktabs. The text columns wrap, and share what the others leave.
func writeLaTeX(t *table.Table, _ Options) (string, error) {
	rows := t.Document().Rows
	tested := slices.ContainsFunc(rows, func(row table.RowDocument) bool { return row.Test.Tested() })
	share := classShare(t)
	columns, header := latexColumn(share, 1)+latexColumn(1-share, 1), "Instance class & Configuration"
	if tested {
		columns = latexColumn(share, 19) + "r" + latexColumn(1-share, 19) + "p{7em}l"
		header = `Instance class & \#inst. & Configuration & Gain [95\% CI] & Verdict`
	}
	var out strings.Builder
	fmt.Fprintf(&out, `%% Written by racetune export. Needs \usepackage{booktabs}.
%% In a two-column paper, change table to table*.
\begin{table}[t]
  \centering\small\setlength{\tabcolsep}{.4em}
  \caption{%s}
  \label{tab:parameters}
  \smallskip
  \begin{tabular}{@{}%s@{}}
    \toprule
    %s \\
    \midrule
`, latexCaption(t), columns, header)
	for i, row := range rows {
		cells := []string{`\raggedright\leavevmode ` + latexText(row.Name) + `\\ \footnotesize ` + latexCondition(t, i)}
		config := `\raggedright ` + latexConfig(row.Config)
		if tested {
			cells = append(cells, strconv.Itoa(row.Instances), config, latexGain(row.Test), latexText(string(row.Test.Verdict)))
		} else {
			cells = append(cells, config)
		}
		if i > 0 {
			out.WriteString("    \\addlinespace\n")
		}
		fmt.Fprintf(&out, "    %s \\tabularnewline\n", strings.Join(cells, "\n      & "))
	}
	out.WriteString("    \\bottomrule\n  \\end{tabular}\n\\end{table}\n")
	return out.String(), nil
}

// classShare divides the room between classes and configurations by the length of their texts.
func classShare(t *table.Table) float64 {
	var class, config int
	for i, row := range t.Rows {
		class, config = class+max(len(row.Name), len(t.Condition(i))), config+len(row.Config.String())
	}
	return min(max(float64(class)/float64(class+config), 0.36), 0.6)
}

// latexColumn takes a share of the line after so many ems are set aside.
func latexColumn(share float64, ems int) string {
	return fmt.Sprintf(`p{%.2f\dimexpr\linewidth-%dem\relax}`, share, ems)
}

func latexCaption(t *table.Table) string {
	caption := "Parameter settings"
	if len(t.Rows) > 1 {
		caption += " by instance class; the first row that matches applies"
	}
	return latexText(strings.Join(append([]string{caption + "."}, t.Summary()...), " "))
}

var latexOperators = map[string]string{"==": "$=$", "!=": `$\neq$`, "<": "$<$", "<=": `$\leq$`, ">": "$>$", ">=": `$\geq$`}

func latexCondition(t *table.Table, row int) string {
	when := t.Rows[row].When
	if condition := t.Condition(row); condition != when.String() {
		return latexText(condition)
	}
	return when.Spell(rule.Syntax{True: "true", False: "false", And: " and ", Or: " or ", Not: "not ",
		Comparison: func(leaf rule.Rule) string {
			value := latexNumber(rule.FormatNumber(leaf.Number))
			if leaf.Kind == rule.Text {
				value = "``" + latexText(leaf.Text) + "''"
			}
			return strings.Join([]string{latexText(leaf.Feature), latexOperators[leaf.Op], value}, `\penalty500\ `)
		}})
}

func latexConfig(config table.Config) string {
	var settings []string
	for _, v := range config.Values() {
		value := latexText(v.Text)
		if v.Type == table.Number {
			value = latexNumber(v.Text)
		}
		settings = append(settings, `\textit{`+latexText(v.Name)+`}\,$=$\penalty500\,`+value)
	}
	text := strings.Join(settings, ", ")
	if config.Family() == "" || text == "" {
		return latexText(config.Family()) + text
	}
	return latexText(config.Family()) + ": " + text
}

func latexNumber(number string) string {
	mantissa, exponent, found := strings.Cut(strings.ToLower(number), "e")
	if power, err := strconv.Atoi(exponent); found && err == nil {
		return fmt.Sprintf(`$%s{\times}10^{%d}$`, mantissa, power)
	}
	return "$" + number + "$"
}

func latexGain(v verdict.Verdict) string {
	if !v.Tested() {
		return "--"
	}
	percent := func(x float64) string { return strings.TrimSuffix(verdict.Percent(x), "%") }
	basis := ""
	if v.Basis == objective.ByEffort {
		basis = " (effort)"
	}
	return fmt.Sprintf(`\raggedright $%s$\%%%s\\{\footnotesize $[%s,\allowbreak %s]$}`, percent(v.Gain), basis, percent(v.Low), percent(v.High))
}

var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\^{}`, '~': `\~{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\char34}`, '`': "\\`{}", '-': "-{}", '\'': "'{}", '[': "{[}", ']': "{]}",
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
	'≤': `$\leq$`, '≥': `$\geq$`, '×': `$\times$`, '–': "--{}", '—': "---{}",
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\epsilon$`, 'ζ': `$\zeta$`,
	'θ': `$\theta$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'φ': `$\phi$`,
}

var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".",
	0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// latexText escapes text into ASCII that any engine and font encoding can set.
// A character that plain LaTeX lacks is shown by its code point.
func latexText(text string) string {
	var out strings.Builder
	runes := []rune(norm.NFC.String(term.Clean(text)))
	for i, r := range runes {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case r == '-' && (i+1 == len(runes) || runes[i+1] != '-'):
			out.WriteRune(r)
		case latexSymbols[r] != "":
			out.WriteString(latexSymbols[r])
		case r < utf8.RuneSelf:
			out.WriteRune(r)
		case len(parts) == 2 && parts[0] >= 'A' && parts[0] <= 'z' && latexAccents[parts[1]] != "":
			fmt.Fprintf(&out, `\%s{%c}`, latexAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&out, "{[}U+%04X{]}", r)
		}
	}
	return out.String()
}
