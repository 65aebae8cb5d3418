# tcsh has no functions. The first word is there because a source without words would leave argv as it is.
alias wiz 'source $_wiz_code:q/tcsh/function.tcsh wiz'
