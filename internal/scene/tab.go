package scene

import (
	"fmt"
	"strconv"
	"strings"
)

// Tab is a page of the visualizer.
type Tab uint8

// The tabs, in the order of their keys. The numbers are released, so a new tab goes last.
const (
	Dashboard Tab = iota
	CodeTab
	MatrixTab
	RaceTab
	DiagnosisTab
	LandscapeTab
	WeightsTab
	LabTab
	Tabs // their number
)

var tabNames = [Tabs]string{"Dashboard", "Code", "Matrix", "Race", "Diagnosis", "Landscape", "Weights", "Lab"}

func (t Tab) String() string { return tabNames[t] }

// Key returns the key that opens the tab.
func (t Tab) Key() string { return strconv.Itoa(int(t) + 1) }

// ParseTab takes a tab's name or its key.
func ParseTab(text string) (Tab, error) {
	for tab := range Tabs {
		if strings.EqualFold(text, tab.String()) || text == tab.Key() {
			return tab, nil
		}
	}
	others, last := strings.Join(tabNames[:Tabs-1], ", "), tabNames[Tabs-1]
	return 0, fmt.Errorf("choose 1 to %d, or %s", Tabs, strings.ToLower(others+" or "+last))
}
