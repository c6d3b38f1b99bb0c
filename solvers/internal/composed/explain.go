package composed

import (
	"regexp"
	"strings"

	"racetune/space"
)

// phrases say what each choice does. A name in braces stands for that parameter's value, or for its own phrase.
var phrases = map[string]string{
	"start=random":      "a random assignment",
	"start=propagation": "an assignment built by unit propagation",
	"start=decimation":  "an assignment built by decimation",

	"greedy=best":      "the best variable {candidates}{forbid}, ties {ties}",
	"greedy=sample":    "the best of {t} random variables {candidates}{forbid}{rd?}",
	"greedy=promising": "the oldest variable whose score became positive by the flip of another",
	"rd?":              " (with probability {rd}, any one)",
	"candidates=score": "with a positive score",
	"candidates=make":  "in a false clause",
	"ties=age":         "to the oldest",
	"ties=chance":      "at random",
	"forbid=cc":        " whose configuration has changed",
	"forbid=tabu":      " not flipped in the last {tt} steps",
	"forbid=none":      "{undo}",
	"undo=false":       " whose flip does not merely undo its last",

	"weights=swcc":    "raise the false clauses' weights, and smooth all when the mean passes {gamma} (SWcc)",
	"weights=satlike": "raise false hard weights by {h_inc} and soft ones up to {zeta}, or smooth with probability {sp} (SATLike)",
	"weights=nuwls":   "raise false hard weights by {h_inc}, and soft ones by {s_inc} up to {delta} above their base (NuWLS)",
	"weights=spb":     "raise false hard weights by {h_inc}, and all soft ones by a share {growth} if the cost is no record (SPB)",
	"weights=unified": "raise false hard weights by {h_inc} or, if there is none, all soft ones (unified)",

	"escape=walk":       "a random variable of {clause}",
	"escape=oldest":     "the oldest variable of {clause}",
	"escape=best":       "the best variable of {clause}, or with probability p a random one",
	"escape=walksat":    "WalkSAT's choice in {clause}, with noise p",
	"escape=novelty":    "Novelty's choice in {clause}, with noise p and walk {wp}",
	"escape=probsat":    "probSAT's choice in {clause}, {function} with cb {cb}",
	"escape=pair":       "the best pair that starts in {clause}, of {pairs} tries, or with probability p a random variable there",
	"escape=metropolis": "the next variable that passes the Metropolis test at temperature p",
	"clause=any":        "a false clause",
	"clause=hard":       "a false clause, hard if possible",

	"function=polynomial":  "polynomial",
	"function=exponential": "exponential",

	"schedule=fixed":    "p = {noise}{temperature}",
	"schedule=adaptive": "p rises from 0 while the search stagnates and falls when it improves{temperature?}",
	"temperature?":      ", up to {temperature}",
	"schedule=falling":  "p falls from {noise}{temperature} to {final} times that, in ever longer falls up to the cutoff",

	"restart=fresh":     "after {patience} steps without improvement, start again",
	"restart=perturbed": "after {patience} steps without improvement, go back to the best and flip a share {strength} of the variables",
}

var placeholder = regexp.MustCompile(`\{\w+\??\}`)

// word fills in the placeholders of a text. An inactive parameter gives nothing.
func word(config space.Config, text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(match string) string {
		key := strings.Trim(match, "{}")
		name := strings.TrimSuffix(key, "?")
		switch value := config.Text(name); {
		case !config.Active(name):
			return ""
		case key != name:
			return word(config, phrases[key])
		case isNumber(name):
			return value
		default:
			return word(config, phrases[name+"="+value])
		}
	})
}

// explain returns pseudocode that follows run and descend, and then the nearest published solver.
func explain(config space.Config) []string {
	var lines []string
	add := func(applies bool, text string) {
		if line := word(config, text); applies && line != "" {
			lines = append(lines, line)
		}
	}
	hasGreedy := config.Active("greedy") && config.Text("greedy") != "none"
	add(true, "start from {start}")
	add(hasGreedy && config.Text("escape") == "walk" || config.Text("escape") != "walk", "{schedule}")
	add(true, "at each step, flip the first that applies:")
	add(config.Text("aspiration") == "chance", "  with probability {dp}, the best variable with a positive score, forbidden or not")
	add(hasGreedy && config.Text("escape") == "walk", "  with probability p, {escape}")
	add(hasGreedy, "  {greedy}")
	add(config.Text("aspiration") == "gain", "  but if that gains nothing, a forbidden variable that gains more than a clause weighs")
	add(true, "  {escape}")
	add(isDynamic(config), "when no allowed flip gains, {weights}")
	add(true, "{restart}")

	name, differences := nearest(config)
	if len(differences) > 0 {
		name += ", but for " + strings.Join(differences, ", ")
	}
	return append(lines, "nearest published: "+name)
}
