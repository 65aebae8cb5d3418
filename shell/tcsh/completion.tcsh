complete wiz 'C@[~./]*@f@' 'p@*@`wiz _shell-complete tcsh`@'
