set _wiz_newline = '\
'
