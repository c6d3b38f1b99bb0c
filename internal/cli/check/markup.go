package check

import (
	"encoding/xml"
	"fmt"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/table/export"
)

// markdown is a summary for a pull request or a job's page.
func (r *Report) markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "### racetune check of %s: %s\n", export.MarkdownText(r.Table), r.Status)
	for _, sentence := range r.Summary {
		fmt.Fprintf(&b, "\n%s\n", export.MarkdownText(sentence))
	}
	if r.Judgement != nil {
		fmt.Fprintf(&b, "\n| %s |\n|%s\n", strings.Join(findingsHeader, " | "), strings.Repeat(" --- |", len(findingsHeader)))
		for _, row := range r.findingRows() {
			row[0] = export.MarkdownText(row[0])
			fmt.Fprintf(&b, "| %s |\n", strings.Join(row, " | "))
		}
	}
	for _, block := range r.details() { // indented, since a solver's output could close a fence
		fmt.Fprintf(&b, "\n    %s\n", strings.ReplaceAll(term.CleanLines(block), "\n", "\n    "))
	}
	return b.String()
}

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

func (s *junitSuite) add(class, name string, outcome verdict.Outcome, message junitMessage) {
	c := junitCase{Class: "racetune." + class, Name: name}
	// Some readers show only the text, and others only the attribute.
	whole := junitMessage{message.Message, strings.TrimSpace(message.Message + "\n" + message.Details)}
	switch outcome {
	case verdict.Worse:
		c.Failure, s.Failures = &whole, s.Failures+1
	case verdict.Inconclusive:
		c.Skipped, s.Skipped = &whole, s.Skipped+1
	default:
		c.Output = message.Message
	}
	s.Cases, s.Tests = append(s.Cases, c), s.Tests+1
}

// junit has a test case for each comparison. An inconclusive one is skipped.
func (r *Report) junit() ([]byte, error) {
	suite := junitSuite{Name: "racetune check " + r.Table}
	if r.Recorded != nil {
		suite.add("baseline", "recorded", verdict.Same, junitMessage{Message: r.Summary[0]})
	}
	if r.Judgement != nil {
		for _, f := range r.findings() {
			suite.add(string(f.Basis), f.Name, f.Verdict, junitMessage{Message: describe(f)})
		}
		for _, f := range r.Failures {
			suite.add("failures", f.Kind, verdict.Worse, junitMessage{f.String(), details(f)})
		}
		if len(r.Failures) == 0 {
			suite.add("failures", "no new failures", verdict.Same, junitMessage{})
		}
	}
	if r.Retune != nil {
		outcome := verdict.Same
		if r.Stale() {
			outcome = verdict.Worse
		}
		suite.add("table", "not stale", outcome, junitMessage{r.tableSentence(), strings.Join(r.Retune.Diff, "\n")})
	}
	text, err := xml.MarshalIndent(struct {
		XMLName xml.Name `xml:"testsuites"`
		Suite   junitSuite
	}{Suite: suite}, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, text), err
}
