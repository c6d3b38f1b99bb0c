package export

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"racetune/internal/base/term"
	"racetune/internal/table"
)

// writeLaTeX leaves the verdict in comments, for the paper's text.
func writeLaTeX(t *table.Table, _ Options) (string, error) {
	var comments string
	for _, sentence := range t.Summary() {
		comments += "% " + latexText(sentence) + "\n"
	}
	return parameterSheet(t).LaTeX() + comments, nil
}

// latexNumber is for use in mathematics.
func latexNumber(number string) string {
	mantissa, exponent, found := strings.Cut(strings.ToLower(number), "e")
	if power, err := strconv.Atoi(exponent); found && err == nil {
		return fmt.Sprintf(`%s{\times}10^{%d}`, mantissa, power)
	}
	return number
}

var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\^{}`, '~': `\~{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\char34}`, '`': "\\`{}", '-': "-{}", '\'': "'{}", '[': "{[}", ']': "{]}",
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
	'≤': `$\leq$`, '≥': `$\geq$`, '×': `$\times$`, '≠': `$\neq$`, '−': `$-$`, '↑': `$\uparrow$`, '↓': `$\downarrow$`, '∞': `$\infty$`,
	'*': "{*}", '–': "--{}", '—': "---{}",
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
