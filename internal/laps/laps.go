// Package laps thins the curves of a race.
package laps

// Due reports whether a curve whose last point was taken after so many passes takes another now.
// That comes to a few hundred points for each tenfold of passes.
func Due(last, now float64) bool { return now >= 1.005*last }
