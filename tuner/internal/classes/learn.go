package classes

import (
	"cmp"
	"slices"

	"racetune/internal/run"
	"racetune/tuner/internal/classes/split"
	"racetune/tuner/internal/search"
)

// learnedPlan finds classes from features, and tunes each.
//
// It first guesses: instances that like different things, by a survey and the
// runs made so far, get searches of their own, which breed specialists. A matrix
// then runs all specialists side by side, and the splits are chosen for what they
// gain there. Last, each class must win a validation on new runs. Where no guess finds
// a difference, the global search keeps the rest of the budget.
type learnedPlan struct {
	*searches
	columns     split.Columns
	maxRows     int
	stage       int
	nextGuess   float64
	guessed     *split.Node
	matrix      *matrix
	tree        *split.Node // a class is named by its configuration's place in the matrix
	validations map[int]*validation
	list        []split.Rule // of the proven classes; nil until there are two
	kept        bool         // the classes are those of the incumbent table
}

func newLearnedPlan(j *Job) *learnedPlan {
	p := &learnedPlan{searches: newSearches(j), maxRows: cmp.Or(j.MaxRows, defaultMaxRows), validations: map[int]*validation{}}
	p.columns = j.Features
	if j.Budget < len(j.Prior) && p.canKeep() { // too few runs to learn the classes anew
		p.finish()
	}
	return p
}

func (p *learnedPlan) Next(id, left int) (run.Trial, bool) { return p.step(id, left, p.advance) }

func (p *learnedPlan) advance(forced bool) bool {
	if p.stage == finishing {
		return false
	}
	p.BlockLimit = max(smallestBlock, int(guessEvery*float64(p.total))/min(p.Instances, instancesPerGuess))
	switch {
	case p.progress() >= learningUntil:
		p.finish()
	case p.stage == opening && (forced || p.progress() >= surveyAt):
		p.survey()
	case p.stage == surveying && p.queue.finished():
		p.guessed = p.grow(nil, p.scaleFree(p.matrix.blocks), split.Policy, guessLevel, deeperGuessLevel)
		p.matrix, p.stage = nil, searching
		p.guess()
	case p.stage == searching && p.nextGuess < matrixAt-guessEvery/2 && (forced || p.progress() >= p.nextGuess):
		p.guess()
	case p.stage == searching && (forced || p.progress() >= matrixAt):
		p.evaluate()
	case p.stage == evaluating && p.queue.finished():
		p.chooseSplits()
		p.validation()
	case p.stage == validating && p.queue.finished():
		p.validation()
	default:
		return false
	}
	return true
}

func (p *learnedPlan) grow(tree *split.Node, rows [][]float64, criterion split.Criterion, level, deeper float64) *split.Node {
	leaves := min(p.maxRows+spareLeaves, max(p.total/runsPerLeaf, minLeaves))
	grower := split.Grower{Columns: p.columns, Rows: rows, Criterion: criterion, Leaves: leaves, Level: level, Deeper: deeper, Random: p.rng}
	if p.stage < evaluating {
		grower.Smallest = p.Instances / smallestGuess
	}
	return grower.Grow(cmp.Or(tree, &split.Node{Instances: p.allInstances()}))
}

func (p *learnedPlan) evaluate() {
	leaders := p.leaders()
	if len(p.members) == 0 || len(leaders) == 1 {
		p.finish()
		return
	}
	keptBack := 0.0
	if p.Deterministic {
		keptBack = keptBackShare
	}
	blocks := min(int(matrixBudget*float64(p.total))/len(leaders), max(p.Instances, minMatrixBlocks))
	p.matrix, p.stage = p.newMatrix(leaders, blocks, keptBack), evaluating
}

// chooseSplits grows two trees and keeps the one that does better on the matrix. That for
// the matrix's own gains aims at what matters; that for sensitivities has all runs behind it.
func (p *learnedPlan) chooseSplits() {
	p.score(p.matrix)
	byGain := p.settle(p.grow(nil, p.matrix.losses, split.Policy, splitLevel, splitLevel))
	bySensitivity := p.settle(p.grow(nil, p.sensitivities(), split.Slopes, splitLevel, splitLevel))
	p.tree, p.stage = bySensitivity, validating
	if p.matrixLoss(byGain)+treeMargin < p.matrixLoss(bySensitivity) {
		p.tree = byGain
	}
}

// settle gives each leaf its best configuration, merges the classes that barely differ, and adjusts the splits to those left.
func (p *learnedPlan) settle(tree *split.Node) *split.Node {
	p.tree = tree
	for range 2 {
		for _, leaf := range tree.Leaves() {
			leaf.Class = p.matrix.ranked(leaf.Instances)[0]
		}
		p.mergeWeak()
		tree.Refine(p.columns, p.matrix.losses)
	}
	p.mergeWeak()
	return tree
}

// matrixLoss charges each row as much as a typical loss on one instance, and each split its penalty.
func (p *learnedPlan) matrixLoss(tree *split.Node) float64 {
	total := float64(len(tree.List(p.columns))) + tree.Penalty()
	for _, leaf := range tree.Leaves() {
		for _, i := range leaf.Instances {
			if row := p.matrix.losses[i]; row != nil {
				total += row[leaf.Class]
			}
		}
	}
	return total
}

// finish keeps the classes that have won their validations, and gives them the rest of the budget.
func (p *learnedPlan) finish() {
	p.queue.abandon()
	p.stage, p.BlockLimit = finishing, 0
	if p.tree != nil {
		p.mergeUnproven()
	}
	switch {
	case p.canKeep() && (p.tree == nil || len(p.tree.List(p.columns)) < len(p.Incumbent)):
		p.keep()
	case len(p.members) == 0:
	case p.tree == nil:
		p.divide([]search.Class{{Instances: p.allInstances(), Starts: p.leaders()}}, false)
	default:
		p.list = p.tree.List(p.columns)
		var classes []search.Class
		for row, rule := range p.list {
			if p.firstRow(rule.Class) == row {
				instances := p.tree.Members(rule.Class)
				start := append(p.matrix.favourites(instances), p.mainMember(instances).Row().Best.Config)
				classes = append(classes, search.Class{Number: row, Instances: instances, Starts: start})
				p.announce(row, rule)
			}
		}
		p.divide(classes, false)
	}
}

func (p *learnedPlan) firstRow(class int) int {
	return slices.IndexFunc(p.list, func(rule split.Rule) bool { return rule.Class == class })
}

func (p *learnedPlan) Rows() []search.Row {
	switch {
	case p.kept || p.stage != finishing && p.canKeep():
		return p.keptRows()
	case p.stage != finishing || len(p.members) == 0:
		return []search.Row{p.global.Row()}
	case len(p.members) == 1:
		return []search.Row{p.members[0].Row()}
	}
	// Classes whose searches have come to the same configuration are one row.
	tree, answers, firstWith := p.tree.Clone(), map[int]search.Row{}, map[string]int{}
	for _, class := range p.tree.Classes() {
		answers[class] = p.memberOf[p.tree.Members(class)[0]].Row()
		key := answers[class].Best.Config.Key()
		if first, known := firstWith[key]; known {
			tree.Join(class, first)
		} else {
			firstWith[key] = class
		}
	}
	list := p.list
	if len(firstWith) < len(answers) {
		if shorter := tree.List(p.columns); shorter != nil && len(shorter) < len(list) {
			list = shorter
		}
	}
	rows := make([]search.Row, len(list))
	for place, rule := range list {
		rows[place] = answers[rule.Class]
		rows[place].Class, rows[place].Instances = place, rule.Instances
		for _, c := range rule.When {
			rows[place].When = append(rows[place].When, c.Condition)
		}
	}
	return rows
}

func (p *learnedPlan) Single() search.Candidate {
	if rows := p.Rows(); len(rows) == 1 {
		return rows[0].Best
	}
	return p.bestForAll(p.matrix)
}
