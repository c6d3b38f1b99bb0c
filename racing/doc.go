// Package racing compares candidates that were run on the same instances, and
// drops those that the evidence shows to be worse.
//
// It holds the paired tests ([Friedman], [Wilcoxon], [PairedT]) and a [Race]
// built on them. Lower values are better throughout. Nothing here does I/O or
// starts a goroutine: results go in and survivors come out.
package racing
