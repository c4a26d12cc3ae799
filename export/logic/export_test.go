package logic

var Settles = settles
