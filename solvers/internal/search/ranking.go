package search

import (
	"math"
	"math/bits"
)

// ranking files the eligible variables by score, lazily: each is on the level of its
// score or a higher one. Its watch is the top of that level, so it is filed again
// only when it rises past that, or when Best finds it too high up.
type ranking struct {
	levels *levels // kept from run to run
	filed  []filing
	barred []uint8
}

type filing struct {
	level int32 // 0 is for those that are not eligible
	place int32
}

type levels struct {
	members [levelCount][]Var
	used    [levelCount / 64]uint64 // the levels that have members
	top     int                     // no higher word of used has a bit set
}

// Each score of up to exactBits bits has a level to itself. Larger ones share
// with those that have the same leading coarseBits bits.
const (
	exactBits  = 11
	coarseBits = 6
	zeroLevel  = 1 << (exactBits + 1)
	levelCount = 2 * zeroLevel
)

// levelOf returns the level of a score, and the highest score on that level.
func levelOf(score int64) (level int, highest int64) {
	if uint64(score+1<<exactBits) < 2<<exactBits {
		return zeroLevel + int(score), score
	}
	sign := score >> 63
	size := uint64(score ^ sign)
	shift := bits.Len64(size) - coarseBits
	offset := 1<<exactBits + (shift-(exactBits-coarseBits+2))<<(coarseBits-1) + int(size>>shift)
	return zeroLevel + (offset ^ int(sign)), score | (1<<shift - 1)
}

func isExact(level int) bool { return uint(level-zeroLevel+1<<exactBits) < 2<<exactBits }

func (r *ranking) begin(s *State) {
	if r.levels == nil {
		r.levels = new(levels)
	}
	r.filed, r.barred = Scratch[filing](s, s.variables), Scratch[uint8](s, s.variables)
}

func (r *ranking) rebuild(s *State) {
	for word, used := range &r.levels.used {
		for ; used != 0; used &= used - 1 {
			members := &r.levels.members[word*64+bits.TrailingZeros64(used)]
			*members = (*members)[:0]
		}
	}
	r.levels.used, r.levels.top = [levelCount / 64]uint64{}, 0
	r.levels.members[0], s.risen = r.levels.members[0][:0], s.risen[:0]
	for v := range Var(s.variables) {
		s.Checkpoint(int(v))
		r.filed[v] = filing{0, v}
		r.levels.members[0] = append(r.levels.members[0], v)
		s.risen = append(s.risen, v)
	}
}

// Bar keeps v out of Best, or lets it in again: a tabu mark.
func (s *State) Bar(v Var, barred bool) {
	s.ranking.barred[v] = bit(barred)
	if !barred {
		s.report(v)
	}
}

func (s *State) eligible(v Var) bool {
	excluded := *at(s.ranking.barred, v) | *at(s.truth, 2*v)&unchanged
	if s.makes != nil {
		excluded |= bit(*at(s.makes, v) == 0)
	}
	return excluded == 0
}

// file moves each variable to the level of its score, or to level 0 if it is not eligible.
func (s *State) file(variables []Var) {
	s.ticks += s.prices.file * uint64(len(variables))
	if done := fileExact(s, variables); done < len(variables) {
		s.filePlain(variables[done:])
	}
}

func (s *State) filePlain(variables []Var) {
	levels, filed := s.ranking.levels, s.ranking.filed
	for _, v := range variables {
		filing, cell := at(filed, v), at(s.cells, v)
		from := uint(filing.level) % levelCount
		members := &levels.members[from]
		size := len(*members) - 1
		last := *at(*members, size)
		*at(*members, filing.place), at(filed, last).place = last, filing.place
		*members = (*members)[:size]
		levels.used[from/64] &^= uint64(bit(size == 0)) << (from % 64)

		level, highest := zeroLevel+int(cell.score), cell.score
		if !isExact(level) {
			level, highest = levelOf(cell.score)
		}
		eligible := -int64(bit(s.eligible(v)))
		to := uint(level&int(eligible)) % levelCount
		cell.watch = highest&eligible | math.MinInt64&^eligible
		filing.level, filing.place = int32(to), int32(len(levels.members[to]))
		levels.members[to] = append(levels.members[to], v)
		levels.used[to/64] |= 1 << (to % 64)
		levels.top = max(levels.top, int(to/64))
	}
}

// Best returns the eligible variable with the highest Score, uniformly among
// ties, or None. A variable is eligible unless it is barred, or Changes are
// tracked and it has not Changed, or Makes are tracked and it is not critical.
func (s *State) Best() Var {
	risen := s.risen
	for ; len(risen) > checkItems; risen = risen[checkItems:] {
		s.file(risen[:checkItems])
		s.Checkpoint(checkItems - 1)
	}
	s.file(risen)
	s.risen = s.risen[:0]
	s.ticks += bestTicks
	levels := s.ranking.levels
	for {
		for levels.used[levels.top] == 0 && levels.top > 0 {
			levels.top--
		}
		level := levels.top*64 + bits.Len64(levels.used[levels.top]) - 1
		if level <= 0 {
			return None
		}
		members := levels.members[level]
		if !isExact(level) {
			if v := s.bestOnLevel(level); v != None {
				return v
			}
			continue
		}
		// Every variable with this score is here, so the first that is not stale is a uniform draw.
		v := *at(members, s.Below(len(members)))
		if cell := at(s.cells, v); Both(cell.score == cell.watch, s.eligible(v)) {
			return v
		}
		s.file([]Var{v})
	}
}

// OldestBest is Best with ties going to the variable that was flipped longest ago.
func (s *State) OldestBest() Var {
	best := s.Best()
	if best == None {
		return None
	}
	members, top := s.ranking.levels.members[at(s.ranking.filed, best).level], s.rankOf(best)
	for _, v := range members {
		if rank := s.rankOf(v); rank.beats(top) && s.eligible(v) {
			top = rank
		}
	}
	s.Spend(len(members))
	return top.variable()
}

// bestOnLevel scans a level of mixed scores, and files its stale variables lower down.
func (s *State) bestOnLevel(level int) Var {
	members := s.ranking.levels.members[level]
	best, top, ties := None, int64(math.MinInt64), 0
	for i := len(members) - 1; i >= 0; i-- {
		v := members[i]
		score := at(s.cells, v).score
		if score < top {
			continue
		}
		if own, _ := levelOf(score); own != level || !s.eligible(v) {
			s.file([]Var{v})
			continue
		}
		if score > top {
			top, ties = score, 0
		}
		if ties++; s.Below(ties) == 0 {
			best = v
		}
	}
	s.Spend(2 * len(members) / 3)
	return best
}
