package visualizer

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/words"
)

// filePicker browses folders. The one in Bubbles writes file names to the
// terminal as they are, escape sequences included.
type filePicker struct {
	list
	folder  string
	shown   string   // the folder in full
	asked   bool     // for the names
	names   []string // a folder's ends in "/"
	filter  string
	problem string
}

func newFilePicker(folder string) *filePicker { return &filePicker{folder: folder, shown: folder} }

func (p *filePicker) refresh(m *model) tea.Cmd {
	if p.asked {
		return nil
	}
	p.asked = true
	folder := p.folder
	return m.background(func() outcome {
		names, err := listFolder(folder)
		absolute, _ := filepath.Abs(folder) // "" on failure
		return func(*model) tea.Cmd {
			p.names = names
			p.shown = cmp.Or(absolute, folder)
			p.setFilter(p.filter)
			if err != nil {
				p.problem = err.Error()
			}
			return nil
		}
	})
}

// listFolder returns the folders and then the files, without the hidden ones.
func listFolder(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	folders := []string{"../"}
	var files []string
	for _, entry := range entries {
		switch info, err := os.Stat(filepath.Join(folder, entry.Name())); {
		case err != nil || strings.HasPrefix(entry.Name(), "."):
		case info.IsDir():
			folders = append(folders, entry.Name()+"/")
		case info.Mode().IsRegular():
			files = append(files, entry.Name())
		}
	}
	return append(folders, files...), err
}

func (p *filePicker) matches() []string {
	return slices.DeleteFunc(slices.Clone(p.names), func(name string) bool {
		return !strings.Contains(strings.ToLower(name), strings.ToLower(p.filter))
	})
}

func (p *filePicker) setFilter(filter string) {
	p.filter = filter
	p.list = list{count: len(p.matches())}
}

func (p *filePicker) press(m *model, msg tea.KeyPressMsg) tea.Cmd {
	switch name := msg.String(); {
	case msg.Text != "":
		p.setFilter(p.filter + msg.Text)
	case p.navigate(name):
	case name == "esc":
		m.dialog = nil
	case name == "backspace" && p.filter != "":
		p.setFilter(string([]rune(p.filter)[:len([]rune(p.filter))-1]))
	case name == "backspace" || name == "left":
		m.dialog = newFilePicker(filepath.Join(p.folder, ".."))
	case (name == "enter" || name == "right") && p.count > 0:
		chosen := p.matches()[p.selected]
		path := filepath.Join(p.folder, chosen)
		if strings.HasSuffix(chosen, "/") {
			m.dialog = newFilePicker(path)
			return nil
		}
		m.dialog = nil
		if filepath.Base(path) == path { // or a name could pass for "-" or a sample
			path = "." + string(filepath.Separator) + path
		}
		return m.open(request{load: fromInput(path), options: m.scene.Options})
	}
	return nil
}

func (p *filePicker) draw(screen canvas.Canvas) {
	c := window(screen, "Open a file", 64, 18, words.Keyed("type to filter · `enter` opens · `←` goes up · "+
		"`esc` closes"))
	c.Line(c.Text(0, 0, c.Fit(p.shown, c.W-16)+"  ", c.Dim), 0, p.filter, c.Accent.Bolder())
	matches := p.matches()
	p.list.draw(c.Below(1), func(c canvas.Canvas, k int, style canvas.Style) {
		style.Bold = style.Bold || strings.HasSuffix(matches[k], "/")
		c.Line(0, 0, matches[k], style)
	})
	c.Below(3).Paragraph(p.problem, c.Red)
}
