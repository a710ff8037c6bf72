//go:build !unix

package visualizer

import tea "charm.land/bubbletea/v2"

// suspend does nothing where there is no job control.
func (m *model) suspend() tea.Cmd { return nil }
