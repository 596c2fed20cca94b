function varargout = nag_opt_init(varargin)
% NAG_OPT_INIT  Initialise e04uf, e04uc, e04us, e04mf, e04nf or e04nc.
%
%   [cwsav, lwsav, iwsav, rwsav, ifail] = nag_opt_init(routine)
%
% This is the long name of e04wb, whose help has the details.
%
% See also e04wb.
  varargout = call('e04wb', varargin);
end
