function varargout = nag_opt_init(varargin)
% NAG_OPT_INIT  Initialise e04uf, e04uc or e04us.
%
%   [cwsav, lwsav, iwsav, rwsav, ifail] = nag_opt_init(routine)
%
% This is the long name of e04wb, whose help has the details.
%
% See also e04wb.
  varargout = call('e04wb', varargin);
end
