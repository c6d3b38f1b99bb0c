package program

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"racetune/internal/objective"
)

var resultLine = regexp.MustCompile(
	`(?i)result\s+(?:for|of)\s+(?:(?:this\s+)?algorithm\s+run|this\s+wrapper|smac|hal|paramils)\s*:(.*)`)

var wrapperStatuses = map[string]string{
	"SAT": "SUCCESS", "SATISFIABLE": "SUCCESS", "UNSAT": "SUCCESS", "UNSATISFIABLE": "SUCCESS", "SUCCESS": "SUCCESS",
	"TIMEOUT": "TIMEOUT", "CRASHED": "CRASHED", "MEMOUT": "MEMOUT", "ABORT": "ABORT",
}

// wrapperReport is a result line. Its numbers stay text, since a field that is not used may hold anything.
type wrapperReport struct {
	status, runtime, length, quality string
	answer                           objective.Answer
}

// readWrapper reads the result line of both wrapper protocols. The line decides, not the exit code.
func (a *attempt) readWrapper() (objective.Result, error) {
	reports := wrapperReports(a.end())
	if len(reports) == 0 {
		a.missed = a.StdoutGap > 0
		return crash("%s", cmp.Or(a.exitFault(), `printed no valid "Result of this algorithm run:" line`)), nil
	}
	last := reports[len(reports)-1]
	if last.status == "ABORT" {
		return objective.Result{}, fmt.Errorf("the wrapper reported ABORT, which ends the tuning; to see why, run\n  %s%s", a.spec.ShellLine(a.call), a.tails())
	}
	result := a.wrapperResult(last)
	if result.Claim.Answer = last.answer; last.status == "TIMEOUT" && result.Solved() && !a.spec.forIrace() {
		result.Claim.Answer = objective.CutOff // many wrappers then print a quality of 0
	}
	if first := a.wrapperResult(reports[0]); result.Note == "" && !agree(first, result) {
		result.Note = "its result lines disagree; the last one counts"
	}
	if seconds, ok := finite(last.runtime); ok && seconds > 0 {
		result.Seconds = seconds
	}
	return result, nil
}

// agree allows for two lines that round one number differently.
func agree(a, b objective.Result) bool {
	return a.Status == b.Status && max(a.Value-b.Value, b.Value-a.Value) <= 1e-3*max(1, a.Value, -a.Value)
}

func (a *attempt) wrapperResult(report wrapperReport) objective.Result {
	switch cost, hasCost := finite(report.quality); {
	case report.status != "SUCCESS" && report.status != "TIMEOUT":
		return crash("the wrapper reported %s", report.status)
	case a.spec.forIrace() && hasCost:
		seconds, _ := finite(report.runtime)
		return exactly(a.iraceCost(cost, seconds), report.quality)
	case a.spec.RunLength && report.status == "TIMEOUT":
		length, _ := finite(cmp.Or(a.spec.CutoffLength, unlimited))
		return objective.Result{Status: objective.Timeout, Value: length}
	case a.spec.RunLength:
		report.quality = report.length
	case a.call.Runtime && report.status == "TIMEOUT":
		return a.reachedBound()
	case a.call.Runtime:
		if seconds, ok := finite(report.runtime); ok && seconds >= 0 {
			return a.timed(max(seconds, a.spec.MinTime))
		}
		return crash("its run time %q is not a finite number of seconds", a.excerpt(report.runtime))
	}
	// An anytime solver reports TIMEOUT together with the quality it reached.
	if quality, ok := finite(report.quality); ok {
		return exactly(objective.Result{Value: quality}, report.quality)
	}
	return crash("its quality %q is not a finite number", a.excerpt(report.quality))
}

// wrapperReports returns the result lines that parse.
func wrapperReports(output []byte) []wrapperReport {
	var reports []wrapperReport
	for line := range bytes.Lines(output) {
		if !bytes.Contains(line, []byte("esult")) { // far cheaper than the pattern
			continue
		}
		match := resultLine.FindSubmatch(line)
		if match == nil {
			continue
		}
		var report wrapperReport
		if text := bytes.TrimSpace(match[1]); bytes.HasPrefix(text, []byte("{")) {
			report = jsonReport(text)
		} else if fields := strings.SplitN(string(text), ",", 6); len(fields) >= 4 {
			report = wrapperReport{status: fields[0], runtime: fields[1], length: fields[2], quality: fields[3]}
		}
		word := strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(report.status)), "STATUSTYPE.") // as Python prints SMAC3's
		if report.status, report.answer = wrapperStatuses[word], StatedAnswer(word); report.status != "" {
			reports = append(reports, report)
		}
	}
	return reports
}

func jsonReport(text []byte) wrapperReport {
	var object json.RawMessage = quoteNonNumbers(text)
	var report wrapperReport
	report.status, _ = field(object, "status")
	report.runtime, _ = field(object, "runtime")
	report.quality, _ = field(object, "cost")
	return report
}
