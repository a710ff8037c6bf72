//go:build !linux

package pages

const takesAdvice = false

func advise(_, _, _ uintptr, _ advice) {}
