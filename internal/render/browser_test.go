//go:build unix

package render_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"
)

// browser is one tab of Chromium, driven by the DevTools protocol over a pair of pipes.
type browser struct {
	*testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	calls    int
}

type object = map[string]any

func findBrowser(t *testing.T) string {
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("NEED_BROWSER") != "" {
		t.Fatal("NEED_BROWSER is set, and neither Chromium nor Chrome is installed")
	}
	t.Skip("install Chromium or Chrome to try the pictures in a browser")
	return ""
}

func openBrowser(t *testing.T) *browser {
	path := findBrowser(t)
	itsIn, commands, errIn := os.Pipe()
	replies, itsOut, errOut := os.Pipe()
	profile, errProfile := os.MkdirTemp("", "browser") //nolint:usetesting // its helpers may write here as they end
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	cmd := exec.CommandContext(ctx, path, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
		"--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--no-first-run", "--remote-debugging-pipe", "--user-data-dir="+profile)
	cmd.ExtraFiles = []*os.File{itsIn, itsOut}
	if err := errors.Join(errIn, errOut, errProfile, cmd.Start(), itsIn.Close(), itsOut.Close()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = commands.Close() // which makes it quit
		_ = replies.Close()
		_ = cmd.Wait()
		_ = os.RemoveAll(profile)
		cancel()
	})
	b := &browser{T: t, commands: commands, replies: bufio.NewReader(replies)}
	tab := b.call("Target.createTarget", object{"url": "about:blank"})
	b.session = b.call("Target.attachToTarget", object{"targetId": tab.TargetID, "flatten": true}).SessionID
	return b
}

// answer has the fields of every reply that the tests read.
type answer struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct{ Value json.RawMessage }
	ExceptionDetails    json.RawMessage
}

func (b *browser) call(method string, params object) answer {
	b.Helper()
	b.calls++
	request := object{"id": b.calls, "method": method, "params": params}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	message, err := json.Marshal(request)
	if err == nil {
		_, err = b.commands.Write(append(message, 0))
	}
	for err == nil {
		var reply struct {
			ID     int
			Result answer
			Error  json.RawMessage
		}
		if message, err = b.replies.ReadBytes(0); err == nil {
			err = json.Unmarshal(message[:len(message)-1], &reply)
		}
		switch {
		case err != nil || reply.ID != b.calls:
		case reply.Error != nil || reply.Result.ExceptionDetails != nil:
			err = errors.New(string(message))
		default:
			return reply.Result
		}
	}
	b.Fatalf("%s: %v", method, err)
	return answer{}
}

// eval returns a JavaScript expression's value as a string.
func (b *browser) eval(expression string) (value string) {
	b.Helper()
	got := b.call("Runtime.evaluate", object{"expression": "String(" + expression + ")"})
	if err := json.Unmarshal(got.Result.Value, &value); err != nil {
		b.Fatal(err)
	}
	return value
}

func (b *browser) want(expression, value string) {
	b.Helper()
	if got := b.eval(expression); got != value {
		b.Fatalf("%s is %q, want %q", expression, got, value)
	}
}

func (b *browser) await(condition string) {
	b.Helper()
	for range 3000 {
		if b.eval(condition) == "true" {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	b.Fatalf("it never came true that %s", condition)
}

func (b *browser) open(path string, width, height, density int) {
	b.Helper()
	b.call("Emulation.setDeviceMetricsOverride",
		object{"width": width, "height": height, "deviceScaleFactor": density, "mobile": false})
	b.call("Page.navigate", object{"url": "file://" + path})
	b.await(fmt.Sprintf("decodeURI(location.pathname) == %q && document.readyState == 'complete'", path))
}

func (b *browser) press(key string) {
	b.call("Input.dispatchKeyEvent", object{"type": "keyDown", "key": key})
	b.call("Input.dispatchKeyEvent", object{"type": "keyUp", "key": key})
}

// click presses the mouse on the middle of an element.
func (b *browser) click(id string) {
	box := fmt.Sprintf("document.getElementById(%q).getBoundingClientRect()", id)
	x := json.Number(b.eval(box + ".x + " + box + ".width / 2"))
	y := json.Number(b.eval(box + ".y + " + box + ".height / 2"))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", object{"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1})
	}
}
