export {helpText} from '../parameters'
