// Package tuner finds a good configuration of an algorithm within a budget of
// noisy runs on a set of instances.
//
// [Tune] does the whole job for a Go function. To run the trials yourself, make
// a [Tuner] with [New] and alternate [Tuner.Ask] and [Tuner.Tell]; [Drive] is
// that loop on a pool of goroutines. The same [Options] and results give the
// same trials and the same answer, whatever order the results arrive in.
package tuner
